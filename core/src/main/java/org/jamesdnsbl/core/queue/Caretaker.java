package org.jamesdnsbl.core.queue;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the chores whose cost grows with the queue. They read on a thread and a connection of their own, a page at a
 * time, and hand the writer only small changes, so that no mail waits for them.
 */
final class Caretaker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Caretaker.class);
    private static final long IDLE_MILLIS = 250;
    private static final long PAUSE_AFTER_FAILURE_MILLIS = 5000;
    private static final long WRITE_SECONDS = 30;

    interface Chore {
        /** Does a bounded piece of work, and tells whether more is waiting. */
        boolean step(QueueDb reader) throws SQLException;

        /** Runs once when the store closes, while it can still be written. */
        default void finish(QueueDb reader) throws SQLException {}
    }

    private final Path file;
    private final List<Chore> chores;
    private final CountDownLatch closing = new CountDownLatch(1);
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private @Nullable QueueDb reader;

    Caretaker(Path file, List<Chore> chores) {
        this.file = file;
        this.chores = chores;
        Threads.named("queue-caretaker").newThread(this::run).start();
    }

    /** Waits for a small change. If the disk refuses it, the chore fails and is begun again later. */
    static void write(Writer writer, QueueDb.Change change) {
        writer.write(false, Writer.OnFailure.FAIL, change)
                .orTimeout(WRITE_SECONDS, TimeUnit.SECONDS)
                .join();
    }

    private void run() {
        try {
            long pause = IDLE_MILLIS;
            while (!closing.await(pause, TimeUnit.MILLISECONDS)) {
                pause = round();
            }
            for (Chore chore : chores) {
                chore.finish(reader());
            }
        } catch (InterruptedException | SQLException | RuntimeException e) {
            LOG.debug("the chores end unfinished", e);
        } finally {
            try {
                if (reader != null) {
                    reader.close();
                }
            } finally {
                stopped.complete(null);
            }
        }
    }

    /** @return how long to pause: under load, as long as the round took, which leaves the processor to the mail */
    private long round() {
        long start = System.nanoTime();
        boolean more = false;
        boolean failed = false;
        for (Chore chore : chores) {
            try {
                more |= chore.step(reader());
            } catch (SQLException | RuntimeException | OutOfMemoryError e) {
                // A failing disk is the writer's to report, once.
                LOG.debug("a chore failed, and will be tried again", e);
                failed = true;
            }
        }
        long took = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
        return failed ? PAUSE_AFTER_FAILURE_MILLIS : more ? Math.min(took + 1, IDLE_MILLIS) : IDLE_MILLIS;
    }

    private QueueDb reader() {
        if (reader == null) {
            reader = new QueueDb(file);
        }
        return reader;
    }

    @Override
    public void close() {
        closing.countDown();
        stopped.join();
    }
}
