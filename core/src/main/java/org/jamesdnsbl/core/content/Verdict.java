package org.jamesdnsbl.core.content;

import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jamesdnsbl.core.content.ContentResult.Refusal;
import org.jspecify.annotations.Nullable;

/** Gathers the answers of checks that run at once. Thread-safe. */
final class Verdict {
    /** How long a hit waits for the checks that rank before it, so that one message always gets one reason. */
    private static final Duration GRACE = Duration.ofMillis(200);

    /** Of several hits, the reply names the least: by kind of check, then by statement, then by host. */
    record Rank(ContentResult.Kind kind, int statement, int host) {
        private static final Comparator<Rank> ORDER = Comparator.comparing(Rank::kind)
                .thenComparingInt(Rank::statement)
                .thenComparingInt(Rank::host);
    }

    private record Hit(Rank rank, Refusal refusal) {}

    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private final AtomicReference<@Nullable Hit> best = new AtomicReference<>();

    void refuse(Rank rank, Refusal refusal) {
        Hit hit = new Hit(rank, refusal);
        if (best.getAndUpdate(known -> known == null || Rank.ORDER.compare(rank, known.rank()) < 0 ? hit : known)
                == null) {
            closeAfter(GRACE);
        }
    }

    /** Whether further answers would come too late. */
    boolean isClosed() {
        return closed.isDone();
    }

    /** The result once all checks have ended, or else what is known at the deadline. */
    CompletableFuture<ContentResult> resultOf(CompletableFuture<?> checks, Duration deadline) {
        checks.whenComplete((ignored, fault) -> {
            if (fault == null) {
                closed.complete(true);
            } else {
                closed.completeExceptionally(fault);
            }
        });
        closeAfter(deadline);
        return closed.thenApply(ignored -> {
            Hit hit = best.get();
            return hit == null ? ContentResult.PASSED : new ContentResult(hit.refusal());
        });
    }

    private void closeAfter(Duration wait) {
        closed.completeOnTimeout(true, wait.toNanos(), TimeUnit.NANOSECONDS);
    }
}
