package org.jamesdnsbl.core.content.mime;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jamesdnsbl.core.content.container.Container;
import org.jamesdnsbl.core.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the containers of one message may use. To pass a limit ends their reading, and refuses nothing. */
final class ContainerLimits implements AutoCloseable {
    static final int MAX_DEPTH = 4;
    static final long MAX_BYTES_OF_FILE = 32L * Container.MEGABYTE;
    static final long MAX_BYTES_OF_MESSAGE = 64L * Container.MEGABYTE;
    static final Duration MAX_TIME_OF_FILE = Duration.ofSeconds(5);
    static final Duration MAX_TIME_OF_MESSAGE = Duration.ofSeconds(10);

    /** A larger file is held only with a permit, so that the heap does not depend on the number of threads. */
    static final int SMALL_FILE_BYTES = Container.MEGABYTE;

    private static final long HEAP_FOR_A_PERMIT = 160L * Container.MEGABYTE;
    private static final Semaphore PERMITS = new Semaphore(
            (int) Math.max(1, Math.min(1000, Runtime.getRuntime().maxMemory() / HEAP_FOR_A_PERMIT)), true);

    interface Unpacking {
        void run() throws IOException;
    }

    private final LongSupplier nanoTime;
    private int depth;
    private long bytes;
    private long maxBytes;
    private long nanosLeft = MAX_TIME_OF_MESSAGE.toNanos();
    private long deadline;
    private boolean askedForPermit;
    private boolean hasPermit;

    ContainerLimits(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /** Whether a further container would be opened. */
    boolean hasRoom() {
        return depth < MAX_DEPTH && bytes < MAX_BYTES_OF_MESSAGE && nanosLeft > 0;
    }

    /** Runs a container's reader until it ends, fails or passes a limit. */
    void open(Unpacking unpacking) {
        if (!hasRoom()) {
            return;
        }
        long start = nanoTime.getAsLong();
        if (depth++ == 0) {
            maxBytes = Math.min(MAX_BYTES_OF_MESSAGE, bytes + MAX_BYTES_OF_FILE);
            deadline = start + Math.min(nanosLeft, MAX_TIME_OF_FILE.toNanos());
        }
        try {
            unpacking.run();
        } catch (IOException | ScanLimitException e) {
            Log.LOG.debug("an attachment is read no further: {}", Failures.describe(e));
        } finally {
            if (--depth == 0) {
                nanosLeft -= nanoTime.getAsLong() - start;
            }
        }
    }

    /** Only within {@link #open}. */
    void spend(long count) {
        bytes += count;
        if (bytes > maxBytes) {
            throw new ScanLimitException("too much is unpacked");
        } else if (nanoTime.getAsLong() - deadline > 0) {
            throw new ScanLimitException("unpacking takes too long");
        }
    }

    /** Waits for its turn, once for a message. */
    boolean mayHoldLargeFiles() {
        if (!askedForPermit) {
            askedForPermit = true;
            try {
                hasPermit = PERMITS.tryAcquire(MAX_TIME_OF_MESSAGE.toNanos(), TimeUnit.NANOSECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
        return hasPermit;
    }

    @Override
    public void close() {
        if (hasPermit) {
            hasPermit = false;
            PERMITS.release();
        }
    }

    /** Apart, so that a scan of plain mail does not start the logging system. */
    private static final class Log {
        static final Logger LOG = LoggerFactory.getLogger(ContainerLimits.class);
    }
}
