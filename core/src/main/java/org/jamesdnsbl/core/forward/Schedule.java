package org.jamesdnsbl.core.forward;

import java.time.Clock;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;

/** When to try again, and when to give up. Times are milliseconds. */
record Schedule(Clock clock, long firstPause, long longestPause, long lifetime) {
    static Schedule of(Settings settings, Clock clock) {
        return new Schedule(
                clock,
                settings.get(Setting.QUEUE_RETRY).toMillis(),
                settings.get(Setting.QUEUE_RETRY_MAX).toMillis(),
                settings.get(Setting.QUEUE_LIFETIME).toMillis());
    }

    long now() {
        return clock.millis();
    }

    /** The pause doubles with each earlier failure. */
    long nextTry(int earlierFailures) {
        return now() + (long) Math.min((double) longestPause, Math.scalb((double) firstPause, earlierFailures));
    }

    long expiry(Envelope envelope) {
        return envelope.arrived() + lifetime;
    }

    boolean hasExpired(Envelope envelope) {
        return expiry(envelope) <= now();
    }
}
