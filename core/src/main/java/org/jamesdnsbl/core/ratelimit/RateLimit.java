package org.jamesdnsbl.core.ratelimit;

import org.jamesdnsbl.core.support.Position;

/** What one login may do. {@link #NONE} stands for no limit, and 0 allows nothing. */
public record RateLimit(
        long recipientsPerHour, long recipientsPerDay, long addressesPerHour, long addressesPerDay, Position position) {
    public static final long NONE = Long.MAX_VALUE;
}
