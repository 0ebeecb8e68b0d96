package org.jamesdnsbl.core.ratelimit;

/** The uses of the last 24 hours. Methods block. */
interface RateStore {
    /** Adds the use if, with it, the hour and the day that end at its time stay within the limit. Atomic. */
    boolean reserve(Use use, RateLimit limit);

    /** Makes the use last, whether or not it was reserved here. */
    void keep(Use use);

    void release(Use use);
}
