package org.apache.james.transport.matchers;

import java.util.EnumSet;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Outcome;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** Recipients that SMTP would answer with 4xx. */
public final class PolicyDefers extends PolicyMatcher {

    @Inject
    public PolicyDefers(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void prepare(MailCase mail) throws MessagingException {
        mail.decide(EnumSet.allOf(Step.class));
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.verdict().outcome() == Outcome.DEFER;
    }
}
