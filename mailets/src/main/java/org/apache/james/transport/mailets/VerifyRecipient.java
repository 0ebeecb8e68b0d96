package org.apache.james.transport.mailets;

import java.util.EnumSet;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.mailets.CheckMailet;

/** Records whether each recipient exists, by {@code recipients} and by its primary. */
public final class VerifyRecipient extends CheckMailet {
    @Inject
    public VerifyRecipient(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void process(Mail mail, MailCase mailCase) throws MessagingException {
        mailCase.decide(EnumSet.of(Step.MAILBOX, Step.VERIFY));
    }
}
