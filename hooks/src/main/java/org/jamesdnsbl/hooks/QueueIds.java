package org.jamesdnsbl.hooks;

import java.security.SecureRandom;
import java.time.Clock;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** Names transactions. The name becomes the queue id, so one search of the log follows a message from RCPT on. */
public final class QueueIds {
    private static final int RADIX = 36;
    private static final int TWO_DIGITS = RADIX * RADIX;
    private static final int IDS_PER_MILLISECOND = 100;

    private final Clock clock;
    private final AtomicLong last = new AtomicLong();

    /** Keeps the ids of two runs apart even if the clock is set back between them. */
    private final String run =
            Integer.toString(TWO_DIGITS + new SecureRandom().nextInt(TWO_DIGITS * (RADIX - 1)), RADIX);

    public QueueIds(Clock clock) {
        this.clock = clock;
    }

    public String next() {
        long id = last.accumulateAndGet(
                clock.millis() * IDS_PER_MILLISECOND, (previous, now) -> Math.max(previous + 1, now));
        return (Long.toString(id, RADIX) + run).toUpperCase(Locale.ROOT);
    }
}
