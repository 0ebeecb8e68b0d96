package org.apache.james.transport.matchers;

import java.util.EnumSet;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** Recipients that their primary does not know, or that {@code recipients} leaves out. */
public final class UnknownToPrimary extends PolicyMatcher {

    @Inject
    public UnknownToPrimary(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void prepare(MailCase mail) throws MessagingException {
        mail.decide(EnumSet.of(Step.MAILBOX, Step.VERIFY));
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.found(Step.MAILBOX, Reason.NO_MAILBOX) || assessment.found(Step.VERIFY, Reason.UNKNOWN_USER);
    }
}
