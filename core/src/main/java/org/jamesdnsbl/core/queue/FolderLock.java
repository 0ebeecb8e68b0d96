package org.jamesdnsbl.core.queue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.support.UserException;

/** Keeps a second server out of a data folder. The kernel frees the lock when its process dies. */
final class FolderLock implements AutoCloseable {
    static final String FILE_NAME = "server.lock";

    /** A command that only looks at the lock has it for a moment. */
    private static final int TRIES = 10;

    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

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
            DurableFiles.createFolders(folder);
            Path file = folder.toRealPath().resolve(FILE_NAME);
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

    /** Whether a server runs on the folder. */
    static boolean isTaken(Path folder) {
        try {
            Path file = folder.toRealPath().resolve(FILE_NAME);
            if (TAKEN.contains(file) || Files.notExists(file)) {
                return TAKEN.contains(file);
            }
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
                return channel.tryLock(0, Long.MAX_VALUE, true) == null;
            }
        } catch (IOException e) {
            throw UserException.cannot("read", folder.resolve(FILE_NAME), e);
        }
    }

    private static Optional<FolderLock> tryLock(Path file) throws IOException {
        boolean locked = false;
        try {
            DurableFiles.createIfMissing(file);
            FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE);
            locked = channel.tryLock() != null;
            for (int tries = 1; !locked && tries < TRIES; tries++) {
                LockSupport.parkNanos(PAUSE_NANOS);
                locked = channel.tryLock() != null;
            }
            if (!locked) {
                channel.close();
            }
            return locked ? Optional.of(new FolderLock(file, channel)) : Optional.empty();
        } catch (AccessDeniedException e) {
            if (Files.notExists(file)) {
                throw e;
            }
            throw new UserException(
                    file + ": cannot lock it, since it belongs to "
                            + Files.getOwner(file).getName()
                            + "; give the data folder and all in it back to the server's user (chown -R)",
                    e);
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
