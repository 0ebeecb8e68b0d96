package org.jamesdnsbl.adapter;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.james.core.MailAddress;
import org.apache.mailet.Mail;
import org.apache.mailet.PerRecipientHeaders;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Finding;
import org.jamesdnsbl.core.decision.FindingsCodec;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.core.decision.Transaction;

/** Carries what was decided on the mail, so that no check runs or counts twice. */
public final class Verdicts {
    private static final String WARNING_HEADER = "X-RBL-Warning";

    private Verdicts() {}

    /** Records all that SMTP found. The transaction teaches autowhite itself. */
    public static void attach(Mail mail, Transaction transaction, Instant now) {
        Origin.record(mail, transaction.envelope());
        MailAttributes.set(mail, MailAttributes.LEARNED, "true");
        Map<Address, MailAddress> recipients = new HashMap<>();
        mail.getRecipients().forEach(recipient -> recipients.put(Addresses.of(recipient), recipient));
        for (Assessment assessment : transaction.recipients()) {
            MailAddress recipient = recipients.get(assessment.recipient());
            if (recipient != null) {
                write(mail, recipient, assessment, transaction.ourHostname(), now);
            }
        }
    }

    static void write(Mail mail, MailAddress recipient, Assessment assessment, String hostname, Instant now) {
        ResultsHeader.put(mail, recipient, assessment, hostname);
        MailAttributes.set(
                mail, MailAttributes.FINDINGS + assessment.recipient().key(), FindingsCodec.encode(assessment, now));
        for (PerRecipientHeaders.Header header : warnings(assessment)) {
            if (!mail.getPerRecipientSpecificHeaders()
                    .getHeadersForRecipient(recipient)
                    .contains(header)) {
                mail.addSpecificHeaderForRecipient(header, recipient);
            }
        }
    }

    static List<PerRecipientHeaders.Header> warnings(Assessment assessment) {
        return assessment.finding(Step.LISTS).map(Finding::warnings).orElse(List.of()).stream()
                .distinct()
                .map(warning -> PerRecipientHeaders.Header.builder()
                        .name(WARNING_HEADER)
                        .value(warning)
                        .build())
                .toList();
    }

    /** James's memory queue doubles these headers each time, and a deferred mail is queued again and again. */
    static void dropRepeatedHeaders(Mail mail, String hostname) {
        PerRecipientHeaders headers = mail.getPerRecipientSpecificHeaders();
        for (MailAddress recipient : List.copyOf(headers.getRecipientsWithSpecificHeaders())) {
            Set<String> seen = new HashSet<>();
            headers.getHeadersForRecipient(recipient)
                    .removeIf(header ->
                            (header.getName().equals(WARNING_HEADER) || ResultsHeader.isOurs(header, hostname))
                                    && !seen.add(header.getValue()));
        }
    }

    /** Whether the mail carries findings about its present sender and any of its present recipients. */
    static boolean concern(Mail mail, Address sender) {
        return mail.getRecipients().stream()
                .flatMap(recipient ->
                        MailAttributes.get(
                                mail,
                                MailAttributes.FINDINGS
                                        + Addresses.of(recipient).key())
                                .stream())
                .anyMatch(text -> FindingsCodec.isAbout(text, sender));
    }

    static void read(Mail mail, Assessment assessment, Instant now) {
        MailAttributes.get(
                        mail, MailAttributes.FINDINGS + assessment.recipient().key())
                .ifPresent(text -> FindingsCodec.decode(text, assessment, now));
    }
}
