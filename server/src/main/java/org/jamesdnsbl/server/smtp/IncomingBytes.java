package org.jamesdnsbl.server.smtp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A message on its way in: in memory while it is small and memory is plenty, else in a temporary file. */
final class IncomingBytes {
    static final int MAX_IN_MEMORY = 256 << 10;
    static final long MAX_IN_MEMORY_IN_ALL = 64L << 20;

    private static final Logger LOG = LoggerFactory.getLogger(IncomingBytes.class);
    private static final int ALWAYS_IN_MEMORY = 2048;
    private static final byte[] NOTHING = {};

    private final Path folder;
    private final String id;
    private final MemoryBudget budget;
    private final Executor disk;
    private byte[] buffer = NOTHING;
    private int length;
    private boolean onDisk;
    private CompletableFuture<Void> writes = completedFuture(null);

    IncomingBytes(Path folder, String id, MemoryBudget budget, Executor disk) {
        this.folder = folder;
        this.id = id;
        this.budget = budget;
        this.disk = disk;
    }

    /** Makes the folder, without what a crash left there. None of that was acknowledged. */
    static Path emptyFolder(Path dataFolder) {
        Path folder = dataFolder.resolve("incoming");
        try {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            return folder;
        } catch (IOException e) {
            throw UserException.cannot("empty", folder, e);
        }
    }

    void append(byte[] bytes, int count) {
        if (length + count > buffer.length) {
            int capacity = Math.max(length + count, buffer.length * 2);
            budget.take((long) capacity - buffer.length);
            buffer = Arrays.copyOf(buffer, capacity);
        }
        System.arraycopy(bytes, 0, buffer, length, count);
        length += count;
    }

    boolean shouldSpill() {
        return length > MAX_IN_MEMORY || (length > ALWAYS_IN_MEMORY && budget.isHalfSpent());
    }

    boolean isOnDisk() {
        return onDisk;
    }

    /** Moves what is in memory to the file. The file is open only meanwhile, so slow senders hold no descriptor. */
    CompletableFuture<Void> spill() {
        byte[] full = buffer;
        int count = length;
        buffer = NOTHING;
        length = 0;
        onDisk = true;
        writes = writes.thenRunAsync(
                        () -> {
                            try (OutputStream out = Files.newOutputStream(
                                    folder.resolve(id), StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
                                out.write(full, 0, count);
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        },
                        disk)
                .whenComplete((done, failure) -> budget.take(-full.length));
        return writes;
    }

    /** The whole message. Nothing may be appended afterwards. */
    CompletableFuture<MessageBytes> complete() {
        if (!onDisk) {
            budget.take((long) length - buffer.length);
            buffer = length == buffer.length ? buffer : Arrays.copyOf(buffer, length);
            return completedFuture(MessageBytes.of(buffer));
        }
        return spill().thenApplyAsync(
                        done -> {
                            try {
                                return MessageBytes.of(folder.resolve(id));
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        },
                        disk);
    }

    void discard() {
        budget.take(-buffer.length);
        buffer = NOTHING;
        length = 0;
        if (onDisk) {
            onDisk = false;
            writes.whenCompleteAsync(
                    (done, failure) -> {
                        try {
                            Files.deleteIfExists(folder.resolve(id));
                        } catch (IOException e) {
                            LOG.warn("{} stays until the next start: {}", folder.resolve(id), Failures.describe(e));
                        }
                    },
                    disk);
        }
    }
}
