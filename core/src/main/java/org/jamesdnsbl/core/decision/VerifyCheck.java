package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.srs.Srs;
import org.jamesdnsbl.core.verify.Verifier;
import org.jamesdnsbl.core.verify.VerifyRule;

/** Asks the customer's primary whether the recipient exists. */
record VerifyCheck(Verifier verifier, Srs srs, String ourHostname) implements Check {
    private static final Finding NO_HOST =
            Finding.of(Step.VERIFY, Reason.SKIPPED, "no verify statement covers the recipient");

    private static final Finding WHITE = Finding.of(Step.VERIFY, Reason.SKIPPED, "the sender is white");

    @Override
    public CompletableFuture<Finding> run(Assessment assessment) {
        if (assessment.isWhite() && !assessment.context().verifiesWhite()) {
            return completedFuture(WHITE);
        }
        VerifyRule rule = assessment
                .policy()
                .verifyRule(assessment.context(), assessment.recipient())
                .orElse(null);
        if (rule == null) {
            return completedFuture(NO_HOST);
        } else if (rule.host().host().equals(ourHostname)) {
            return completedFuture(
                    Finding.of(Step.VERIFY, Reason.SKIPPED, "the verify host is ourselves", rule.position()));
        }
        return verifier.verify(
                        rule,
                        assessment.srsSender(srs).orElse(assessment.envelope().sender()),
                        assessment.recipient(),
                        assessment.customer().name())
                .thenApply(verification -> {
                    Reason reason =
                            switch (verification.answer()) {
                                case KNOWN, REMEMBERED_KNOWN -> Reason.OK;
                                case UNKNOWN, REMEMBERED_UNKNOWN -> Reason.UNKNOWN_USER;
                                case ABOUT_US -> Reason.PRIMARY_REFUSES_US;
                                case COULD_NOT_TELL ->
                                    rule.deferWhenUnreachable() ? Reason.VERIFY_UNREACHABLE : Reason.UNVERIFIED;
                                case MAILBOX_FULL -> Reason.MAILBOX_FULL;
                            };
                    return Finding.of(Step.VERIFY, reason, verification.detail(), rule.position());
                });
    }
}
