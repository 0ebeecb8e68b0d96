package org.jamesdnsbl.adapter;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import javax.mail.MessagingException;
import org.apache.james.core.MailAddress;
import org.apache.mailet.Mail;
import org.apache.mailet.PerRecipientHeaders;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Envelope;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;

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

    /** Without SRS. James applies headers for one recipient only on local delivery, so they are handed on here. */
    public static Submission of(Mail mail, Collection<MailAddress> recipients, MailStore store)
            throws MessagingException {
        return submission(
                mail,
                recipients.stream()
                        .map(recipient -> copy(mail, recipient, "", Optional.empty()))
                        .toList(),
                store);
    }

    /** With each recipient's own headers, and the sender that SRS gives it. */
    public static Submission of(Mail mail, Collection<MailAddress> recipients, Engine engine)
            throws MessagingException {
        String hostname = engine.settings().hostname();
        return submission(
                mail,
                recipients.stream()
                        .map(recipient -> copy(mail, recipient, hostname, srsSender(mail, recipient, engine)))
                        .toList(),
                engine.store());
    }

    /** What the pipeline would hand to the forwarder, for a transaction in which every recipient has passed. */
    public static Submission of(Transaction transaction, MessageBytes message, Engine engine) {
        String hostname = transaction.ourHostname();
        List<Submission.Recipient> to = new ArrayList<>();
        for (Assessment assessment : transaction.recipients()) {
            List<PerRecipientHeaders.Header> headers = new ArrayList<>();
            ResultsHeader.of(assessment, hostname).ifPresent(headers::add);
            headers.addAll(Verdicts.warnings(assessment));
            to.add(copy(
                    assessment.recipient(),
                    headers,
                    hostname,
                    assessment.srsSender(engine.informants().state().srs())));
        }
        return new Submission(
                transaction.envelope().id(), transaction.envelope().sender(), to, message);
    }

    private static Submission submission(Mail mail, List<Submission.Recipient> to, MailStore store)
            throws MessagingException {
        return new Submission(queueId(mail), Addresses.of(mail.getMaybeSender()), to, RawMessage.of(mail, store));
    }

    private static Submission.Recipient copy(
            Mail mail, MailAddress recipient, String hostname, Optional<Address> wireSender) {
        return copy(
                Addresses.of(recipient),
                mail.getPerRecipientSpecificHeaders().getHeadersForRecipient(recipient),
                hostname,
                wireSender);
    }

    private static Submission.Recipient copy(
            Address recipient,
            Collection<PerRecipientHeaders.Header> headers,
            String hostname,
            Optional<Address> wireSender) {
        List<String> lines = new ArrayList<>();
        boolean marked = false;
        for (PerRecipientHeaders.Header header : headers) {
            if (ResultsHeader.isOurs(header, hostname)) {
                marked = true;
                lines.addAll(ResultsHeader.folded(header));
            } else {
                lines.add(Printable.line(header.getName()) + ": " + Printable.line(header.getValue()));
            }
        }
        return new Submission.Recipient(recipient, lines, wireSender, marked);
    }

    private static Optional<Address> srsSender(Mail mail, MailAddress recipient, Engine engine) {
        Policy policy = engine.policy();
        if (policy.srsDomains().isEmpty()) {
            return Optional.empty();
        }
        Envelope envelope = new Envelope(queueId(mail), Addresses.of(mail.getMaybeSender()), null, null, false);
        Assessment assessment = new Assessment(policy, envelope, Addresses.of(recipient), false);
        try {
            Verdicts.read(mail, assessment, engine.clock().instant());
        } catch (UserException unreadable) {
            // Such mail is on its way to being held, which must not fail too.
            return Optional.empty();
        }
        return assessment.srsSender(engine.informants().state().srs());
    }
}
