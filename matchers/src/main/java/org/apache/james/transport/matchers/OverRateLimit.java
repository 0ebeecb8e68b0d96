package org.apache.james.transport.matchers;

import java.util.Set;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** Recipients beyond the login's rate limit. */
public final class OverRateLimit extends PolicyMatcher {

    @Inject
    public OverRateLimit(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void prepare(MailCase mail) throws MessagingException {
        mail.decide(Set.of(Step.LOGIN));
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.found(Step.LOGIN, Reason.RATE_LIMIT);
    }
}
