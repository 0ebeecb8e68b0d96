package org.apache.james.transport.mailets;

import jakarta.inject.Inject;
import jakarta.mail.MessagingException;
import org.apache.james.queue.api.MailQueueFactory;
import org.apache.james.util.DurationParser;
import org.apache.mailet.Mail;
import org.apache.mailet.base.GenericMailet;

/** Stands in for James's mailet of this name, whose jar the host does without. */
public final class Requeue extends GenericMailet {
    private final MailQueueFactory<?> queues;

    @Inject
    Requeue(MailQueueFactory<?> queues) {
        this.queues = queues;
    }

    @Override
    public void service(Mail mail) throws MessagingException {
        mail.setState(getInitParameter("processor"));
        queues.createQueue(MailQueueFactory.SPOOL).enQueue(mail, DurationParser.parse(getInitParameter("delay", "0s")));
        mail.setState(Mail.GHOST);
    }
}
