package org.jamesdnsbl.server.queue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collection;
import javax.mail.MessagingException;
import org.apache.james.core.MailAddress;
import org.apache.james.server.core.MimeMessageWrapper;
import org.apache.mailet.Mail;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.support.MessageBytes;

final class Temporary {
    static MessageBytes body(Mail mail, MailStore store) throws MessagingException {
        if (mail.getMessage() instanceof MimeMessageWrapper w
                && !w.isModified()
                && store.body(w.getSourceId()).isPresent()) {
            return store.body(w.getSourceId()).get();
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            mail.getMessage().writeTo(out);
        } catch (IOException e) {
            throw new MessagingException("cannot read", e);
        }
        return MessageBytes.of(out.toByteArray());
    }

    static Submission submission(Mail mail, Collection<MailAddress> all, MailStore store) throws MessagingException {
        Envelope e = MailCodec.encode(mail, 0, 0);
        return new Submission(e.id(), e.sender(), e.recipients(), body(mail, store));
    }
}
