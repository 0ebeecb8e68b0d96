package org.apache.james.transport.mailets;

import javax.inject.Inject;
import javax.mail.MessagingException;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.mailets.CheckMailet;

/** Adds the recipients of our own users' mail to their autowhite files. */
public final class LearnAutoWhite extends CheckMailet {
    @Inject
    public LearnAutoWhite(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void process(Mail mail, MailCase mailCase) throws MessagingException {
        mailCase.learn();
    }
}
