package org.apache.james.transport.matchers;

import java.util.Set;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** {@code SenderListedAs=white|black|unknown}: recipients whose context lists the sender so. */
public final class SenderListedAs extends PolicyMatcher {

    @Inject
    public SenderListedAs(SharedEngine engine) {
        super(engine);
    }

    @Override
    public void init() throws MessagingException {
        if (!Set.of("white", "black", "unknown").contains(condition())) {
            throw wrongCondition("white, black or unknown");
        }
    }

    @Override
    protected void prepare(MailCase mail) {
        mail.establish(Step.SENDER);
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.senderListing().name().equalsIgnoreCase(condition());
    }
}
