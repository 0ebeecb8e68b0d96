package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Notice;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;

/** Writes our own mail: bounces (RFC 3464), and messages for the operator. */
final class Notices {
    /** A larger message is returned as its header alone, cut to this size. */
    private static final int MAX_RETURNED_BYTES = 50_000;

    private static final int MAX_LINE_BYTES = 998;
    private static final int MAX_TEXT_CHARS = 50_000;

    private final Router router;
    private final Settings settings;
    private final Clock clock;

    Notices(Router router, Settings settings, Clock clock) {
        this.router = router;
        this.settings = settings;
        this.clock = clock;
    }

    Notice toOperator(String subject, String text) {
        String id = newId();
        Address from = Address.of("dnsbl@" + settings.hostname());
        StringBuilder message = header(id, from.text(), settings.notifyAddress(), subject)
                .append("Auto-Submitted: auto-generated\r\n")
                .append("Content-Type: text/plain; charset=utf-8\r\n")
                .append("Content-Transfer-Encoding: 8bit\r\n\r\n");
        text.substring(0, Math.min(text.length(), MAX_TEXT_CHARS)).lines().forEach(line -> wrap(message, line));
        return notice(id, from, settings.notifyAddress(), message.toString().getBytes(UTF_8));
    }

    /** Keeps within SMTP's line length even at three bytes a character. */
    private static void wrap(StringBuilder message, String line) {
        int width = MAX_LINE_BYTES / 3;
        for (int from = 0; from == 0 || from < line.length(); from += width) {
            message.append(line, from, Math.min(line.length(), from + width)).append("\r\n");
        }
    }

    /** Blocks while it reads the message. */
    Notice bounce(Entry entry, Map<Result, Envelope> failed) throws IOException {
        Envelope original = entry.envelope();
        String id = newId();
        String boundary = "report-" + id;
        boolean whole = entry.body().size() <= MAX_RETURNED_BYTES;
        StringBuilder message = header(
                        id,
                        "MAILER-DAEMON@" + settings.hostname(),
                        original.sender(),
                        "Your mail could not be delivered")
                .append("Auto-Submitted: auto-replied\r\n")
                .append("Content-Type: multipart/report; report-type=delivery-status;\r\n")
                .append("\tboundary=\"" + boundary + "\"\r\n\r\n")
                .append(part(boundary, "text/plain; charset=us-ascii") + "\r\n")
                .append("The mail server " + settings.hostname() + " has given up on your message to:\r\n");
        failed.forEach((result, part) -> part.addresses()
                .forEach(recipient -> message.append("\r\n<" + Printable.line(recipient.text()) + ">\r\n    "
                        + Printable.line(result.toString()) + "\r\n")));
        message.append("\r\n" + part(boundary, "message/delivery-status") + "\r\n")
                .append("Reporting-MTA: dns; " + settings.hostname() + "\r\n")
                .append("X-Queue-ID: " + Printable.line(original.id()) + "\r\n")
                .append("Arrival-Date: " + date(original.arrived()) + "\r\n");
        failed.forEach(
                (result, part) -> part.addresses().forEach(recipient -> appendStatus(message, recipient, result)));
        message.append("\r\n" + part(boundary, whole ? "message/rfc822" : "text/rfc822-headers"))
                .append(entry.body().isEightBit() ? "Content-Transfer-Encoding: 8bit\r\n\r\n" : "\r\n")
                .append(returned(entry.body(), whole))
                .append("\r\n--" + boundary + "--\r\n");
        return notice(id, Address.NULL, original.sender(), message.toString().getBytes(ISO_8859_1));
    }

    private static String part(String boundary, String type) {
        return "--" + boundary + "\r\nContent-Type: " + type + "\r\n";
    }

    private void appendStatus(StringBuilder message, Address recipient, Result result) {
        message.append("\r\nFinal-Recipient: rfc822; " + Printable.line(recipient.text()) + "\r\n")
                .append("Action: failed\r\n")
                .append("Status: " + result.status() + "\r\n");
        Endpoint host = result.host();
        if (host != null) {
            message.append("Remote-MTA: dns; " + host.host() + "\r\n")
                    .append("Diagnostic-Code: smtp; " + Printable.line(result.text()) + "\r\n");
        }
        message.append("Last-Attempt-Date: " + date(clock.millis()) + "\r\n");
    }

    /** One character for each byte, so that the bytes go back as they came. */
    private static String returned(MessageBytes body, boolean whole) throws IOException {
        try (InputStream in = body.open()) {
            String start = new String(in.readNBytes(MAX_RETURNED_BYTES), ISO_8859_1);
            if (whole) {
                return start;
            }
            int headerEnd = start.indexOf("\r\n\r\n");
            int lastLineEnd = headerEnd >= 0 ? headerEnd : start.lastIndexOf("\r\n");
            return lastLineEnd < 0 ? "" : start.substring(0, lastLineEnd + 2);
        }
    }

    private StringBuilder header(String id, String from, Address to, String subject) {
        return new StringBuilder()
                .append("Date: " + date(clock.millis()) + "\r\n")
                .append("From: <" + from + ">\r\n")
                .append("To: <" + Printable.line(to.text()) + ">\r\n")
                .append("Subject: " + Printable.line(subject) + "\r\n")
                .append("Message-ID: <" + id + "@" + settings.hostname() + ">\r\n")
                .append("MIME-Version: 1.0\r\n");
    }

    private Notice notice(String id, Address from, Address to, byte[] message) {
        Envelope envelope = Envelope.fresh(id, from, List.of(new Recipient(to, List.of())), clock.millis());
        return new Notice(router.place(envelope), MessageBytes.of(message));
    }

    private static String date(long millis) {
        return DateTimeFormatter.ofPattern("EEE, d MMM yyyy HH:mm:ss Z", Locale.US)
                .format(Instant.ofEpochMilli(millis).atOffset(ZoneOffset.UTC));
    }

    /** Unguessable, since it is also the boundary round a stranger's text. */
    private static String newId() {
        return "N"
                + HexFormat.of().withUpperCase().toHexDigits(UUID.randomUUID().getLeastSignificantBits());
    }
}
