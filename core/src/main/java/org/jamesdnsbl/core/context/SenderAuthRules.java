package org.jamesdnsbl.core.context;

import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Statement;
import org.jspecify.annotations.Nullable;

/**
 * What a context demands as proof of the sender.
 *
 * @param spf null for {@code off}
 * @param dmarc null for {@code off}
 * @param whiteNeedsProof where {@code white_needs_proof yes} stands; null for {@code no}
 */
public record SenderAuthRules(
        @Nullable Demand spf,
        @Nullable Demand dmarc,
        @Nullable Position whiteNeedsProof) {
    static final SenderAuthRules NONE = new SenderAuthRules(null, null, null);

    /** @param rejects false if a failure is only marked */
    public record Demand(boolean rejects, Position position) {}

    SenderAuthRules refinedBy(Body body) {
        return new SenderAuthRules(
                body.unless("off", Keyword.SPF, SenderAuthRules::demand, spf),
                body.unless("off", Keyword.DMARC, SenderAuthRules::demand, dmarc),
                body.unless("no", Keyword.WHITE_NEEDS_PROOF, Statement::position, whiteNeedsProof));
    }

    private static Demand demand(Statement statement) {
        return new Demand(statement.says("reject"), statement.position());
    }
}
