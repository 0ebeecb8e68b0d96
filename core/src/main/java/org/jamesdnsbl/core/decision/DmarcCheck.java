package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.authresults.AuthenticationResults;
import org.jamesdnsbl.core.context.SenderAuthRules;
import org.jamesdnsbl.core.dkim.Dkim;
import org.jamesdnsbl.core.dkim.DkimReport;
import org.jamesdnsbl.core.dmarc.Dmarc;
import org.jamesdnsbl.core.dmarc.DmarcVerdict;
import org.jamesdnsbl.core.spf.Spf;
import org.jamesdnsbl.core.spf.SpfVerdict;
import org.jamesdnsbl.core.support.MessageBytes;

/** DKIM and DMARC: the message is verified once, and each recipient's context says what follows from that. */
record DmarcCheck(Spf spf, Dkim dkim, Dmarc dmarc) {
    private static final Finding OFF = Finding.of(Step.DMARC, Reason.SKIPPED, "off");
    private static final Finding NO_STRANGER = Finding.of(Step.DMARC, Reason.SKIPPED, "no client from outside");

    CompletableFuture<Finding> run(Assessment assessment, MessageBytes message) {
        SenderAuthRules.Demand demand = assessment.context().senderAuth().dmarc();
        InetAddress client = assessment.envelope().stranger();
        if (demand == null || client == null) {
            return completedFuture(demand == null ? OFF : NO_STRANGER);
        }
        Evidence evidence = assessment.evidence();
        return evidence.spf(spf, client, assessment.envelope())
                .thenCompose(path -> evidence.dkim(dkim, client, message)
                        .thenCompose(signatures -> evidence.dmarc(() -> dmarc.check(signatures, path, client))
                                .thenApply(verdict -> judge(assessment, demand, verdict)
                                        .withResults(results(path, signatures, verdict))
                                        .under(assessment.context()))));
    }

    /** SPF's is among them, since for mail that is judged again it may differ from what the SPF step found. */
    private static List<String> results(SpfVerdict path, DkimReport signatures, DmarcVerdict verdict) {
        List<String> results = new ArrayList<>(List.of(AuthenticationResults.of(path)));
        results.addAll(AuthenticationResults.of(signatures, verdict));
        return results;
    }

    private static Finding judge(Assessment assessment, SenderAuthRules.Demand demand, DmarcVerdict verdict) {
        if (!demand.rejects() || assessment.isVouchedFor() || !(verdict.refuses() || verdict.defers())) {
            return Finding.of(
                    Step.DMARC, Reason.OK, verdict.result().word() + ": " + verdict.detail(), demand.position());
        }
        Finding refusal = Finding.of(
                Step.DMARC,
                Reason.DMARC_FAIL,
                "the message fails the DMARC policy of " + verdict.domain(),
                demand.position());
        return verdict.defers() ? refusal.inDoubt("an SPF record or a DKIM key") : refusal;
    }
}
