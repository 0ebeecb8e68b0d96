package org.jamesdnsbl.core.content;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.content.ContentResult.Kind;
import org.jamesdnsbl.core.content.ContentResult.Refusal;
import org.jspecify.annotations.Nullable;

/** What spamd and Rspamd make of one message. Each is asked once, however many limits the recipients have. */
record Scores(CompletableFuture<OptionalDouble> bySpamd, CompletableFuture<OptionalDouble> byRspamd) {
    static CompletableFuture<OptionalDouble> none() {
        return completedFuture(OptionalDouble.empty());
    }

    CompletableFuture<Void> judge(ContentSettings settings, Verdict verdict) {
        return CompletableFuture.allOf(
                judge(bySpamd, settings.spamLimit(), Kind.SPAMASSASSIN, verdict),
                judge(byRspamd, settings.rspamdLimit(), Kind.RSPAMD, verdict));
    }

    /** For when nobody needs the answers any more. */
    void hangUp() {
        bySpamd.complete(OptionalDouble.empty());
        byRspamd.complete(OptionalDouble.empty());
    }

    private static CompletableFuture<Void> judge(
            CompletableFuture<OptionalDouble> score,
            ContentSettings.@Nullable Limit limit,
            Kind kind,
            Verdict verdict) {
        if (limit == null) {
            return completedFuture(null);
        }
        return score.thenAccept(known -> {
            double points = known.isPresent() && Double.isFinite(known.getAsDouble())
                    ? rounded(known.getAsDouble())
                    : Double.NaN;
            if (points > limit.max()) {
                String message = "Mail rejected as spam: its " + (kind == Kind.RSPAMD ? "Rspamd" : "SpamAssassin")
                        + " score of " + points + " is above " + limit.max();
                verdict.refuse(new Verdict.Rank(kind, 0, 0), new Refusal(kind, message, null, limit.position()));
            }
        });
    }

    /** Rspamd sends a sum of binary fractions, and 5.000000000000001 is not above 5. */
    private static double rounded(double score) {
        return BigDecimal.valueOf(score).setScale(3, RoundingMode.HALF_EVEN).doubleValue();
    }
}
