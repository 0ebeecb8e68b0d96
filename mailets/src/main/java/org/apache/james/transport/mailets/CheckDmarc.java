package org.apache.james.transport.mailets;

import javax.inject.Inject;
import javax.mail.MessagingException;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.mailets.CheckMailet;

/** Records what SPF, DKIM and DMARC say, for the recipients whose contexts ask. */
public final class CheckDmarc extends CheckMailet {
    @Inject
    public CheckDmarc(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void process(Mail mail, MailCase mailCase) throws MessagingException {
        mailCase.decide(Step.DMARC.withWhatItNeeds());
    }
}
