package org.apache.james.transport.mailets;

import java.util.List;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.mailets.EngineMailet;

/** Keeps the mail for the operator, who finds it with {@code dnsbl held list}. */
public final class HoldMail extends EngineMailet {
    private static final String REASON = "reason";

    @Inject
    public HoldMail(SharedEngine engine) {
        super(engine, List.of(REASON));
    }

    @Override
    public void service(Mail mail) throws MessagingException {
        String reason = parameter(REASON).orElse("held in the processor " + mail.getState());
        String error = mail.getErrorMessage();
        hold(mail, mail.getRecipients(), error == null ? reason : reason + ": " + error);
    }
}
