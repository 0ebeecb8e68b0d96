package org.jamesdnsbl.core.files;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets one process at a time change a file. The lock is on a file of its own, since a lock on the file itself would be
 * lost when that is replaced.
 */
public final class WriteLock {
    private static final Duration MAX_WAIT = Duration.ofSeconds(30);
    private static final Duration PAUSE = Duration.ofMillis(10);

    /** What is done under the lock. */
    public interface Change<T> {
        T make() throws IOException;
    }

    private WriteLock() {}

    /** Blocks until the lock is free. */
    public static <T> T holding(Path lockFile, Change<T> change) throws IOException {
        DurableFiles.createIfMissing(lockFile);
        try (FileChannel channel = FileChannel.open(lockFile, StandardOpenOption.WRITE)) {
            long start = System.nanoTime();
            while (!tryLock(channel)) {
                if (System.nanoTime() - start > MAX_WAIT.toNanos()) {
                    throw new IOException("another process has held " + lockFile + " for too long");
                }
                LockSupport.parkNanos(PAUSE.toNanos());
            }
            return change.make();
        }
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }
}
