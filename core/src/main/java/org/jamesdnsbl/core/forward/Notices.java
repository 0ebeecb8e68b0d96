package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Notice;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;

/** Writes our own mail: bounces, and messages for the operator and for customers. No line has more than 998 bytes. */
final class Notices {
    private static final int MAX_TEXT_CHARS = 50_000;
    /** Within SMTP's line length even at three bytes a character. */
    private static final int MAX_LINE_CHARS = Report.MAX_LINE_BYTES / 3;

    /** A message that is written, and not yet routed. */
    record Letter(String id, Address from, Address to, MessageBytes message) {}

    private final Router router;
    private final Settings settings;
    private final Clock clock;

    Notices(Router router, Settings settings, Clock clock) {
        this.router = router;
        this.settings = settings;
        this.clock = clock;
    }

    String hostname() {
        return settings.hostname();
    }

    Notice toOperator(String subject, String text) {
        return to(settings.notifyAddress(), subject, text);
    }

    Notice to(Address to, String subject, String text) {
        String id = newId();
        Address from = Address.of("dnsbl@" + hostname());
        StringBuilder message = header(id, from.text(), to, subject)
                .append("Auto-Submitted: auto-generated\r\n")
                .append("Content-Type: text/plain; charset=utf-8\r\n")
                .append("Content-Transfer-Encoding: 8bit\r\n\r\n");
        text.substring(0, Math.min(text.length(), MAX_TEXT_CHARS)).lines().forEach(line -> wrap(message, line));
        return post(new Letter(id, from, to, MessageBytes.of(message.toString().getBytes(UTF_8))));
    }

    private static void wrap(StringBuilder message, String line) {
        for (int from = 0; from == 0 || from < line.length(); from += MAX_LINE_CHARS) {
            message.append(line, from, Math.min(line.length(), from + MAX_LINE_CHARS))
                    .append("\r\n");
        }
    }

    /** To the real sender, whatever the primary was told. Blocks while it reads the message. */
    Letter bounce(Entry entry, Map<Result, Envelope> failed) {
        String id = newId();
        Address to = entry.envelope().sender();
        StringBuilder header = header(id, "MAILER-DAEMON@" + hostname(), to, "Your mail could not be delivered")
                .append("Auto-Submitted: auto-replied\r\n");
        try {
            String rest = new Report(hostname(), "report-" + id, clock.millis()).about(entry, failed);
            return new Letter(
                    id,
                    Address.NULL,
                    to,
                    MessageBytes.of(Bytes.concat(header.toString().getBytes(UTF_8), rest.getBytes(ISO_8859_1))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private StringBuilder header(String id, String from, Address to, String subject) {
        return new StringBuilder()
                .append("Date: " + Report.date(clock.millis()) + "\r\n")
                .append("From: <" + from + ">\r\n")
                .append("To: <" + Report.ascii(to) + ">\r\n")
                .append("Subject: " + Printable.line(subject) + "\r\n")
                .append("Message-ID: <" + id + "@" + hostname() + ">\r\n")
                .append("MIME-Version: 1.0\r\n");
    }

    Notice post(Letter letter) {
        List<Recipient> to = List.of(new Recipient(letter.to(), List.of()));
        Envelope envelope = Envelope.fresh(letter.id(), letter.from(), to, clock.millis());
        return new Notice(router.place(envelope), letter.message());
    }

    /** Unguessable, since it is also the boundary round a stranger's text. */
    private static String newId() {
        return "N"
                + HexFormat.of().withUpperCase().toHexDigits(UUID.randomUUID().getLeastSignificantBits());
    }
}
