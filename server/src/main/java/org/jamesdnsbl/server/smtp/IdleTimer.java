package org.jamesdnsbl.server.smtp;

import io.netty.util.concurrent.EventExecutor;
import java.time.Duration;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The moment by which a client must have done its part. Moving it later costs no timer. */
final class IdleTimer {
    /** During DATA, each this many bytes buy one more second, so a trickle cannot hold a connection. */
    static final int MIN_BYTES_PER_SECOND = 500;

    private final EventExecutor thread;
    private final long idleNanos;
    private final Runnable onMissed;
    private long due;
    private @Nullable ScheduledFuture<?> timer;

    IdleTimer(EventExecutor thread, Duration idle, Runnable onMissed) {
        this.thread = thread;
        this.idleNanos = idle.toNanos();
        this.onMissed = onMissed;
    }

    void renew() {
        due = System.nanoTime() + idleNanos;
        if (timer == null) {
            timer = thread.schedule(this::check, idleNanos, TimeUnit.NANOSECONDS);
        }
    }

    void extendFor(int bytes) {
        long now = System.nanoTime();
        due = now + Math.min(idleNanos, due - now + TimeUnit.SECONDS.toNanos(bytes) / MIN_BYTES_PER_SECOND);
    }

    void shortenTo(Duration wait) {
        cancel();
        due = System.nanoTime() + wait.toNanos();
        timer = thread.schedule(this::check, wait.toNanos(), TimeUnit.NANOSECONDS);
    }

    private void check() {
        long left = due - System.nanoTime();
        if (left > 0) {
            timer = thread.schedule(this::check, left, TimeUnit.NANOSECONDS);
        } else {
            timer = null;
            onMissed.run();
        }
    }

    void cancel() {
        if (timer != null) {
            timer.cancel(false);
            timer = null;
        }
    }
}
