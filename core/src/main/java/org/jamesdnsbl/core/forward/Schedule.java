package org.jamesdnsbl.core.forward;

import java.time.Clock;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;

/**
 * When to try again, and when to give up, in milliseconds. What is stored is by the wall clock, since it outlasts the
 * process. Every other wait is in ticks, which no one can set back.
 */
record Schedule(Clock clock, LongSupplier ticker, Routing routing, long firstPause, long longestPause, long lifetime) {
    /** How long mail waits for a greeting or an address before it looks further. */
    static final long STALL_MILLIS = 5000;

    private static final long LONGEST_MEMORY = 60_000;

    static Schedule of(Settings settings, Routing routing, Surroundings around) {
        long longest = settings.get(Setting.QUEUE_RETRY_MAX).toMillis();
        return new Schedule(
                around.clock(),
                around.ticker(),
                routing,
                Math.min(longest, settings.get(Setting.QUEUE_RETRY).toMillis()),
                longest,
                settings.get(Setting.QUEUE_LIFETIME).toMillis());
    }

    long now() {
        return clock.millis();
    }

    long ticks() {
        return ticker.getAsLong();
    }

    long wallTime(long ticks) {
        return now() + ticks - ticks();
    }

    /** It doubles with each earlier failure. */
    long pause(int earlierFailures) {
        return (long) Math.min((double) longestPause, Math.scalb((double) firstPause, earlierFailures));
    }

    /** Tries that came in quick succession, at one host after another, do not lengthen the pause. */
    long nextTry(Envelope envelope) {
        long age = now() - envelope.arrived();
        return now() + Math.min(pause(envelope.tries()), Math.max(firstPause, 2 * age));
    }

    /** How long an answer about exchangers or addresses is used before DNS is asked again. */
    long memory() {
        return Math.min(firstPause, LONGEST_MEMORY);
    }

    long lifetime(Customer customer) {
        return routing.terms(customer).queueLifetime().map(Duration::toMillis).orElse(lifetime);
    }

    long expiry(Envelope envelope) {
        return envelope.arrived() + lifetime(envelope.customer());
    }

    boolean hasExpired(Envelope envelope) {
        return expiry(envelope) <= now();
    }
}
