package org.apache.james.transport.matchers;

import javax.inject.Inject;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** Recipients for whom we are backup MX, and bounces to our SRS addresses. */
public final class HasRelayRoute extends PolicyMatcher {

    @Inject
    public HasRelayRoute(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void prepare(MailCase mail) {
        mail.establish(Step.RELAY);
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.isForwarded();
    }
}
