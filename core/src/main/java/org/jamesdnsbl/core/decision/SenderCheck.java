package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.authresults.AuthenticationResults;
import org.jamesdnsbl.core.autowhite.AutoWhite;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.context.SenderListing;
import org.jamesdnsbl.core.spf.Spf;
import org.jamesdnsbl.core.spf.SpfVerdict;
import org.jamesdnsbl.core.support.Position;

/** The context's sender list; an unknown sender may then become white by autowhite or {@code white_regex}. */
record SenderCheck(AutoWhite autoWhite, Spf spf) implements Check {
    @Override
    public CompletableFuture<Finding> run(Assessment assessment) {
        Position demand = assessment.context().senderAuth().whiteNeedsProof();
        InetAddress client = assessment.envelope().stranger();
        boolean whiteByDefault = assessment.selection().sender() == SenderListing.WHITE
                && !assessment.selection().senderByEntry();
        if (demand == null || client == null || whiteByDefault) {
            return listing(assessment);
        }
        return listing(assessment)
                .thenCompose(found -> found.outcome() == Outcome.EXEMPT
                        ? assessment
                                .evidence()
                                .spf(spf, client, assessment.envelope())
                                .thenApply(verdict -> proven(found, verdict, demand)
                                        .withResults(List.of(AuthenticationResults.of(verdict))))
                        : completedFuture(found));
    }

    private static Finding proven(Finding white, SpfVerdict verdict, Position demand) {
        return verdict.passed()
                ? white
                : Finding.of(
                        Step.SENDER,
                        verdict.inDoubt() ? Reason.WHITE_IN_DOUBT : Reason.WHITE_UNPROVEN,
                        "the sender would be white (" + white.place() + "), but SPF gives "
                                + verdict.result().word(),
                        demand);
    }

    private CompletableFuture<Finding> listing(Assessment assessment) {
        Position listed = assessment.selection().senderPosition();
        return switch (assessment.selection().sender()) {
            case BLACK -> completedFuture(Finding.of(Step.SENDER, Reason.SENDER_BLACK, "the sender is black", listed));
            case WHITE -> completedFuture(Finding.of(Step.SENDER, Reason.SENDER_WHITE, "the sender is white", listed));
            case UNKNOWN -> byAutoWhite(assessment);
        };
    }

    private CompletableFuture<Finding> byAutoWhite(Assessment assessment) {
        Address sender = assessment.envelope().sender().withoutBatv();
        AutoWhiteRule rule = assessment.context().autoWhite().orElse(null);
        if (rule == null || sender.isNull()) {
            return completedFuture(byRegex(assessment));
        }
        return autoWhite
                .isWhite(rule, sender)
                .thenApply(white -> white
                        ? Finding.of(
                                Step.SENDER,
                                Reason.AUTOWHITE,
                                "the sender is white, as a correspondent in " + rule.file(),
                                rule.position())
                        : byRegex(assessment));
    }

    private static Finding byRegex(Assessment assessment) {
        return assessment
                .context()
                .whiteByRegex(assessment.envelope().sender())
                .map(position ->
                        Finding.of(Step.SENDER, Reason.WHITE_REGEX, "the sender is white by white_regex", position))
                .orElseGet(() -> Finding.of(
                        Step.SENDER,
                        Reason.OK,
                        "the sender is unknown",
                        assessment.selection().senderPosition()));
    }
}
