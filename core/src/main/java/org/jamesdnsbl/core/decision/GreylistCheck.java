package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.GreylistRule;
import org.jamesdnsbl.core.greylist.Greylister;

/**
 * Asks a new sender to come back. After SMTP it only takes note, since nobody is left to ask.
 *
 * @param operator what our own {@code <postmaster>} has become by now
 */
record GreylistCheck(Greylister greylist, Address operator) implements Check {
    private static final Finding OFF = Finding.of(Step.GREYLIST, Reason.SKIPPED, "off");
    private static final Set<String> ALWAYS_REACHABLE = Set.of("postmaster", "abuse");

    @Override
    public CompletableFuture<Finding> run(Assessment assessment) {
        GreylistRule rule = assessment.context().greylist().orElse(null);
        InetAddress client = assessment.envelope().stranger();
        if (rule == null) {
            return completedFuture(OFF);
        } else if (client == null
                || assessment.isVouchedFor()
                || (assessment.isLocal() && assessment.recipient().equals(operator))
                || ALWAYS_REACHABLE.contains(assessment.recipient().local().split("\\+", 2)[0])) {
            return completedFuture(Finding.of(Step.GREYLIST, Reason.SKIPPED, "exempt", rule.position()));
        }
        Address sender = assessment.envelope().sender().withoutBatv();
        String provenDomain = !sender.isNull()
                        && assessment.result("spf").filter("pass"::equals).isPresent()
                ? sender.domain()
                : null;
        return greylist.check(assessment.customer(), client, provenDomain, sender, assessment.recipient(), rule.delay())
                .thenApply(verdict -> {
                    Finding finding = Finding.of(
                            Step.GREYLIST,
                            verdict.defers() ? Reason.GREYLISTED : Reason.OK,
                            verdict.detail(),
                            rule.position());
                    return assessment.evidence().isAtSmtp()
                            ? finding.under(assessment.context())
                            : finding.onlyObserved();
                });
    }
}
