package org.jamesdnsbl.adapter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.mail.MessagingException;
import javax.mail.internet.MimeMessage;
import org.apache.james.core.MailAddress;
import org.apache.mailet.Mail;
import org.apache.mailet.PerRecipientHeaders;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.forward.ClaimedResults;
import org.jamesdnsbl.core.support.Printable;

/** Our {@code Authentication-Results}, as one of the headers that James keeps for each recipient. */
final class ResultsHeader {
    private static final String NAME = "Authentication-Results";
    private static final String BETWEEN = "; ";

    private ResultsHeader() {}

    /** Replaces what an earlier stage wrote, which had fewer results. */
    static void put(Mail mail, MailAddress recipient, Assessment assessment, String hostname) {
        of(assessment, hostname).ifPresent(ours -> {
            mail.getPerRecipientSpecificHeaders()
                    .getHeadersForRecipient(recipient)
                    .removeIf(header -> isOurs(header, hostname));
            mail.addSpecificHeaderForRecipient(ours, recipient);
        });
    }

    /** Empty if this recipient's copy is not marked. */
    static Optional<PerRecipientHeaders.Header> of(Assessment assessment, String hostname) {
        List<String> results = assessment.authenticationResults();
        return results.isEmpty()
                ? Optional.empty()
                : Optional.of(PerRecipientHeaders.Header.builder()
                        .name(NAME)
                        .value(hostname + BETWEEN + String.join(BETWEEN, results))
                        .build());
    }

    static boolean isOurs(PerRecipientHeaders.Header header, String hostname) {
        return header.getName().equals(NAME) && header.getValue().startsWith(hostname + BETWEEN);
    }

    /** One result a line, since ten signatures would not fit on one. */
    static List<String> folded(PerRecipientHeaders.Header header) {
        String[] parts = header.getValue().split(BETWEEN);
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < parts.length; i++) {
            lines.add((i == 0 ? NAME + ": " : "\t") + Printable.line(parts[i]) + (i < parts.length - 1 ? ";" : ""));
        }
        return lines;
    }

    /** For mail that James delivers itself. Our forwarder does the same on the wire, and alters no other byte. */
    static void renameClaimed(Mail mail, String hostname) throws MessagingException {
        MimeMessage message = mail.getMessage();
        String[] values = message.getHeader(NAME);
        Predicate<String> claimed = value -> ClaimedResults.bearsName(NAME + ": " + value + "\r\n.", hostname);
        if (values == null || Stream.of(values).noneMatch(claimed)) {
            return;
        }
        message.removeHeader(NAME);
        for (String value : values) {
            message.addHeader(claimed.test(value) ? ClaimedResults.NEW_NAME : NAME, value);
        }
    }
}
