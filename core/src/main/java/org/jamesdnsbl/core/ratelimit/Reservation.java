package org.jamesdnsbl.core.ratelimit;

import java.util.concurrent.CompletableFuture;

/** One recipient that counts against a login. Of {@link #keep} and {@link #release}, only the first call has effect. */
public interface Reservation {
    /** Gives the recipient back. Never blocks. */
    void release();

    /**
     * The message was accepted. Never blocks.
     *
     * @return completes, never exceptionally, once the count would survive {@code kill -9}
     */
    CompletableFuture<Void> keep();
}
