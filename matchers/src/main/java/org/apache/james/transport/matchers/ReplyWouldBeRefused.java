package org.apache.james.transport.matchers;

import javax.inject.Inject;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** Recipients whose reply the sender's own context would refuse. */
public final class ReplyWouldBeRefused extends PolicyMatcher {

    @Inject
    public ReplyWouldBeRefused(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void prepare(MailCase mail) {
        mail.establish(Step.REPLY);
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.found(Step.REPLY, Reason.NO_REPLY);
    }
}
