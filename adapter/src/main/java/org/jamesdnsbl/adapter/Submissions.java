package org.jamesdnsbl.adapter;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import javax.mail.MessagingException;
import org.apache.james.core.MailAddress;
import org.apache.mailet.Mail;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.support.Printable;

/** A mail as the forwarder takes it. */
public final class Submissions {
    private Submissions() {}

    /** The name without what was appended when the mail was split, so that one message keeps one id. */
    static String queueId(Mail mail) {
        // James 3.8 appends -!1234567, and 3.9 !aB3d.
        String name = mail.getName();
        int mark = name.indexOf('!');
        int end = mark > 0 && name.charAt(mark - 1) == '-' ? mark - 1 : mark;
        return end <= 0 ? name : name.substring(0, end);
    }

    /** James applies headers for one recipient only on local delivery, so they are handed on here. */
    public static Submission of(Mail mail, Collection<MailAddress> recipients, MailStore store)
            throws MessagingException {
        List<Submission.Recipient> to = new ArrayList<>();
        for (MailAddress recipient : recipients) {
            List<String> headers = mail.getPerRecipientSpecificHeaders().getHeadersForRecipient(recipient).stream()
                    .map(header -> Printable.line(header.getName()) + ": " + Printable.line(header.getValue()))
                    .toList();
            to.add(new Submission.Recipient(Addresses.of(recipient), headers));
        }
        return new Submission(queueId(mail), Addresses.of(mail.getMaybeSender()), to, RawMessage.of(mail, store));
    }
}
