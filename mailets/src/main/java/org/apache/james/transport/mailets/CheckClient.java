package org.apache.james.transport.mailets;

import java.util.EnumSet;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.mailets.CheckMailet;

/** Records what each recipient's DNS lists and name rules say of the client. */
public final class CheckClient extends CheckMailet {
    @Inject
    public CheckClient(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void process(Mail mail, MailCase mailCase) throws MessagingException {
        mailCase.decide(EnumSet.of(Step.LISTS, Step.CLIENT_NAME));
    }
}
