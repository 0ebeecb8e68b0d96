package org.jamesdnsbl.server.tls;

import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jamesdnsbl.core.support.FairQueue;

/**
 * The handshakes of one network thread. Each costs as much as dozens of commands, and thousands can be due at once; so
 * they run a few milliseconds at a time, with the network served in between, and clients take turns.
 */
final class HandshakeTurns {
    static final Duration SLICE = Duration.ofMillis(5);

    private final ScheduledExecutorService thread;
    private final LongSupplier nanoTime;

    /** A connection has one step here at most, so the limit on connections bounds it. */
    private final FairQueue<Runnable> waiting = new FairQueue<>(Integer.MAX_VALUE);

    private boolean scheduled;

    HandshakeTurns(ScheduledExecutorService thread, LongSupplier nanoTime) {
        this.thread = thread;
        this.nanoTime = nanoTime;
    }

    void add(String client, Runnable step) {
        waiting.add(client, step);
        scheduleSlice();
    }

    private void scheduleSlice() {
        if (!scheduled) {
            scheduled = true;
            // Unlike a plain task, one that a task has scheduled runs only after Netty has polled the network.
            thread.schedule(this::runSlice, 0, TimeUnit.NANOSECONDS);
        }
    }

    private void runSlice() {
        scheduled = false;
        long start = nanoTime.getAsLong();
        for (Runnable step = waiting.poll(); step != null; step = waiting.poll()) {
            step.run();
            if (nanoTime.getAsLong() - start >= SLICE.toNanos()) {
                scheduleSlice();
                return;
            }
        }
    }
}
