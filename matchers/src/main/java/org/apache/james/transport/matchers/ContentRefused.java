package org.apache.james.transport.matchers;

import java.util.EnumSet;
import java.util.Set;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** {@code ContentRefused[=reason]}: recipients whose content rules refuse the message. */
public final class ContentRefused extends PolicyMatcher {
    private Set<Reason> reasons = Set.of();

    @Inject
    public ContentRefused(SharedEngine engine) {
        super(engine);
    }

    @Override
    public void init() throws MessagingException {
        reasons = reasonsInCondition(EnumSet.range(Reason.FILTER, Reason.SCAN_LIMIT));
    }

    @Override
    protected void prepare(MailCase mail) throws MessagingException {
        mail.decide(Set.of(Step.CONTENT));
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment
                .finding(Step.CONTENT)
                .filter(finding -> !finding.observed() && reasons.contains(finding.reason()))
                .isPresent();
    }
}
