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

/** Recipients that their primary does not know. */
public final class UnknownToPrimary extends PolicyMatcher {

    @Inject
    public UnknownToPrimary(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void prepare(MailCase mail) throws MessagingException {
        mail.decide(Set.of(Step.VERIFY));
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.found(Step.VERIFY, Reason.UNKNOWN_USER);
    }
}
