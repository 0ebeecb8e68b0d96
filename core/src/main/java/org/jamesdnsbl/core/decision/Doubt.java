package org.jamesdnsbl.core.decision;

import java.util.EnumSet;
import java.util.Set;

/** Doubt never produces a 5xx: a refusal that a missing DNS answer might have prevented becomes a deferral. */
final class Doubt {
    private static final Set<Step> SPARED_BY_ALLOW_LIST = EnumSet.of(Step.CLIENT_NAME, Step.SPF, Step.DMARC);

    private Doubt() {}

    static Finding temper(Assessment assessment, Finding finding) {
        if (finding.reason().outcome() != Outcome.REFUSE) {
            return finding;
        } else if (assessment.found(Step.SENDER, Reason.WHITE_IN_DOUBT)
                && isSparedWhenWhite(assessment, finding.step())) {
            return finding.inDoubt("whether the white sender passes SPF");
        } else if (finding.step() == Step.CONTENT
                && assessment.lacksProof()
                && assessment
                        .evidence()
                        .mightBeSignedBy(assessment.envelope().sender().domain())) {
            return finding.inDoubt("the white sender's DKIM key");
        } else if (assessment.found(Step.LISTS, Reason.ALLOW_LIST_IN_DOUBT)
                && SPARED_BY_ALLOW_LIST.contains(finding.step())) {
            return finding.inDoubt("whether an allow list has the client");
        }
        return finding;
    }

    private static boolean isSparedWhenWhite(Assessment assessment, Step step) {
        return step.compareTo(Step.SENDER) > 0
                && !(step == Step.VERIFY && assessment.context().verifiesWhite());
    }
}
