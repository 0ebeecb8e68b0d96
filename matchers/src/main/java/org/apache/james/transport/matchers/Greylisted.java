package org.apache.james.transport.matchers;

import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** Recipients that greylisting would have deferred at SMTP time. */
public final class Greylisted extends PolicyMatcher {
    @Inject
    public Greylisted(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void prepare(MailCase mail) throws MessagingException {
        mail.decide(Step.GREYLIST.withWhatItNeeds());
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.found(Step.GREYLIST, Reason.GREYLISTED);
    }
}
