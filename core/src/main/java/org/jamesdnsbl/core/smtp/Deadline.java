package org.jamesdnsbl.core.smtp;

import java.time.Duration;

/** The end of a wait that has several steps. It ignores the wall clock, which may be set at any time. */
public record Deadline(long nanoTime) {
    public static Deadline after(Duration wait) {
        return new Deadline(System.nanoTime() + wait.toNanos());
    }

    public Duration remaining() {
        return Duration.ofNanos(Math.max(0, nanoTime - System.nanoTime()));
    }

    public boolean hasPassed() {
        return remaining().isZero();
    }
}
