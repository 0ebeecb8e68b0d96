package org.jamesdnsbl.core.forward;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The forwarder's one thread, which waits for neither network nor disk. */
final class Loop implements Executor {
    static final long TICK_MILLIS = 250;

    private static final Logger LOG = LoggerFactory.getLogger(Loop.class);

    private final ScheduledExecutorService thread = Threads.timer("forward");

    @Override
    public void execute(Runnable task) {
        try {
            thread.execute(() -> guarded(task));
        } catch (RejectedExecutionException e) {
            LOG.debug("stopped; what is unfinished stays in the store", e);
        }
    }

    void repeat(Runnable tick) {
        thread.scheduleWithFixedDelay(() -> guarded(tick), 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }

    private static void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("a fault in forwarding; the mail stays in the store", e);
        }
    }

    boolean isStopped() {
        return thread.isShutdown();
    }

    void stop() {
        thread.shutdown();
    }
}
