package org.apache.james.transport.mailets;

import java.util.EnumSet;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.mailets.CheckMailet;

/** Records the reply check, and whether the sender is white, black or unknown. */
public final class CheckSender extends CheckMailet {
    @Inject
    public CheckSender(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void process(Mail mail, MailCase mailCase) throws MessagingException {
        mailCase.decide(EnumSet.of(Step.REPLY, Step.CONTEXT, Step.SENDER));
    }
}
