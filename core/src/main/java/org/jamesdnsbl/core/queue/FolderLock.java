package org.jamesdnsbl.core.queue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jamesdnsbl.core.support.UserException;

/** Keeps a second server out of a data folder. The kernel frees the lock when its process dies. */
final class FolderLock implements AutoCloseable {
    /** Closing any descriptor of a file drops the process's lock on it, so one process must not open it twice. */
    private static final Set<Path> TAKEN = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private FolderLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    static FolderLock take(Path folder) {
        try {
            Path file = Files.createDirectories(folder).toRealPath().resolve("server.lock");
            if (TAKEN.add(file)) {
                Optional<FolderLock> lock = tryLock(file);
                if (lock.isPresent()) {
                    return lock.get();
                }
            }
        } catch (IOException e) {
            throw UserException.cannot("write to the data folder", folder, e);
        }
        throw new UserException(folder + ": the data folder is in use by another running server; stop that one, or"
                + " give this one a folder of its own");
    }

    private static Optional<FolderLock> tryLock(Path file) throws IOException {
        boolean locked = false;
        try {
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            locked = channel.tryLock() != null;
            if (!locked) {
                channel.close();
            }
            return locked ? Optional.of(new FolderLock(file, channel)) : Optional.empty();
        } finally {
            if (!locked) {
                TAKEN.remove(file);
            }
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw UserException.cannot("unlock", file, e);
        } finally {
            TAKEN.remove(file);
        }
    }
}
