package org.apache.james.transport.mailets;

import javax.inject.Inject;
import javax.mail.MessagingException;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.mailets.CheckMailet;

/** Records which recipients greylisting would have deferred. After SMTP it stops nothing. */
public final class Greylist extends CheckMailet {
    @Inject
    public Greylist(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void process(Mail mail, MailCase mailCase) throws MessagingException {
        mailCase.decide(Step.GREYLIST.withWhatItNeeds());
    }
}
