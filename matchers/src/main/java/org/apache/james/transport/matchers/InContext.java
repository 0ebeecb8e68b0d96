package org.apache.james.transport.matchers;

import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** {@code InContext=hosting.shop}: recipients filtered by that context or one below it. */
public final class InContext extends PolicyMatcher {

    @Inject
    public InContext(SharedEngine engine) {
        super(engine);
    }

    @Override
    public void init() throws MessagingException {
        if (policy().context(condition()).isEmpty()) {
            throw wrongCondition("a context of dnsbl.conf, dotted from the top, such as "
                    + policy().topLevel().get(0).name());
        }
    }

    @Override
    protected void prepare(MailCase mail) {
        mail.establish(Step.CONTEXT);
    }

    @Override
    protected boolean selects(Assessment assessment) {
        String name = assessment.contextName();
        return name.equals(condition()) || name.startsWith(condition() + ".");
    }
}
