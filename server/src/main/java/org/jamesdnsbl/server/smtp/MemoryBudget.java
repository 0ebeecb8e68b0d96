package org.jamesdnsbl.server.smtp;

import java.util.concurrent.atomic.AtomicLong;

/** Bytes that all connections share, so that many modest ones cannot fill the heap together. */
final class MemoryBudget {
    private final long limit;
    private final AtomicLong used = new AtomicLong();

    MemoryBudget(long limit) {
        this.limit = limit;
    }

    /** A negative number gives bytes back. */
    void take(long bytes) {
        if (bytes != 0) {
            used.addAndGet(bytes);
        }
    }

    boolean isHalfSpent() {
        return used.get() > limit / 2;
    }

    boolean isSpent() {
        return used.get() > limit;
    }
}
