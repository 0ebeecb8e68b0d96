package org.apache.james.transport.matchers;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Finding;
import org.jamesdnsbl.core.decision.Outcome;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** {@code PolicyRefuses[=reason]}: recipients that SMTP would answer with 5xx, or that are stopped for that reason. */
public final class PolicyRefuses extends PolicyMatcher {
    private Set<Reason> reasons = Set.of();

    @Inject
    public PolicyRefuses(SharedEngine engine) {
        super(engine);
    }

    @Override
    public void init() throws MessagingException {
        reasons = reasonsInCondition(Arrays.stream(Reason.values())
                .filter(reason -> reason.outcome().stopsMail())
                .collect(Collectors.toSet()));
    }

    @Override
    protected void prepare(MailCase mail) throws MessagingException {
        mail.decide(EnumSet.allOf(Step.class));
    }

    @Override
    protected boolean selects(Assessment assessment) {
        Finding verdict = assessment.verdict();
        return condition().isEmpty()
                ? verdict.outcome() == Outcome.REFUSE
                : assessment.isStopped() && reasons.contains(verdict.reason());
    }
}
