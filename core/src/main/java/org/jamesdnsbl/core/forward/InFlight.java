package org.jamesdnsbl.core.forward;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The transfers and commits that stopping should wait for. */
final class InFlight {
    private static final Logger LOG = LoggerFactory.getLogger(InFlight.class);

    private final AtomicInteger count = new AtomicInteger();
    private final CompletableFuture<Void> done = new CompletableFuture<>();
    private volatile boolean stopping;

    void add(CompletableFuture<Void> work) {
        count.incrementAndGet();
        work.whenComplete((result, failure) -> {
            if (failure != null && !stopping) {
                LOG.error("cannot record a delivery; the mail stays in the store until the next start", failure);
            }
            if (count.decrementAndGet() == 0 && stopping) {
                done.complete(null);
            }
        });
    }

    boolean isStopping() {
        return stopping;
    }

    /** On the loop. From now on nothing new begins. */
    CompletableFuture<Void> stop() {
        stopping = true;
        return count.get() == 0 ? completedFuture(null) : done;
    }
}
