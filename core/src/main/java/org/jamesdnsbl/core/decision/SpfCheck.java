package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.authresults.AuthenticationResults;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.context.SenderAuthRules;
import org.jamesdnsbl.core.spf.Spf;
import org.jamesdnsbl.core.spf.SpfVerdict;

/** SPF, wherever a statement needs it: {@code spf}, {@code dmarc}, {@code srs} or {@code white_needs_proof}. */
record SpfCheck(Spf spf) implements Check {
    private static final Finding OFF = Finding.of(Step.SPF, Reason.SKIPPED, "off");
    private static final Finding NO_STRANGER = Finding.of(Step.SPF, Reason.SKIPPED, "no client from outside");

    @Override
    public CompletableFuture<Finding> run(Assessment assessment) {
        InetAddress client = assessment.envelope().stranger();
        if (!isWanted(assessment)) {
            return completedFuture(OFF);
        } else if (client == null) {
            return completedFuture(NO_STRANGER);
        }
        return assessment
                .evidence()
                .spf(spf, client, assessment.envelope())
                .thenApply(verdict -> judge(assessment, client, verdict)
                        .withResults(List.of(AuthenticationResults.of(verdict)))
                        .under(assessment.context()));
    }

    private static boolean isWanted(Assessment assessment) {
        return assessment.isMarked()
                || assessment
                        .finding(Step.SENDER)
                        .flatMap(finding -> finding.result("spf"))
                        .isPresent()
                || (!assessment.policy().srsDomains().isEmpty()
                        && assessment
                                .policy()
                                .route(assessment.recipient())
                                .flatMap(Route::srsDomain)
                                .isPresent());
    }

    private static Finding judge(Assessment assessment, InetAddress client, SpfVerdict verdict) {
        SenderAuthRules.Demand demand = assessment.context().senderAuth().spf();
        if (demand == null || !demand.rejects() || !verdict.failed() || assessment.isVouchedFor()) {
            return Finding.of(
                    Step.SPF,
                    Reason.OK,
                    verdict.result().word() + ": " + verdict.detail(),
                    demand == null ? null : demand.position());
        }
        Finding refusal = Finding.of(
                Step.SPF,
                Reason.SPF_FAIL,
                "SPF does not allow " + InetAddresses.toAddrString(client) + " to send for " + verdict.domain(),
                demand.position());
        return verdict.inDoubt() ? refusal.inDoubt("all that the SPF record asks") : refusal;
    }
}
