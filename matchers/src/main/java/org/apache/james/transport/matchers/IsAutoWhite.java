package org.apache.james.transport.matchers;

import javax.inject.Inject;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** Recipients for whom the sender is white as a learned correspondent. */
public final class IsAutoWhite extends PolicyMatcher {

    @Inject
    public IsAutoWhite(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void prepare(MailCase mail) {
        mail.establish(Step.SENDER);
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.found(Step.SENDER, Reason.AUTOWHITE);
    }
}
