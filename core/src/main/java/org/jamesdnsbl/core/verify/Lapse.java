package org.jamesdnsbl.core.verify;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.jamesdnsbl.core.smtp.Deadline;

/** The end of a pause, by whichever clock reaches it first: the wall clock may be set back, the other stands still in a suspended machine. */
record Lapse(Instant byWallClock, Deadline monotonic) {
    static Lapse after(Duration pause, Clock clock) {
        return new Lapse(clock.instant().plus(pause), Deadline.after(pause));
    }

    boolean isOver(Clock clock) {
        return monotonic.hasPassed() || !clock.instant().isBefore(byWallClock);
    }
}
