package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.support.Printable;

/** The MIME structure of a bounce (RFC 3464), one character for each byte, so that returned bytes go back as they came. */
record Report(String hostname, String boundary, long now) {
    static final int MAX_LINE_BYTES = 998;

    /** A larger message is returned as its header alone, cut to this size. */
    private static final int MAX_RETURNED_BYTES = 50_000;

    private static final int MAX_ADDRESS_CHARS = 900;
    private static final String EIGHT_BIT = "Content-Transfer-Encoding: 8bit\r\n";
    private static final Pattern LINE_END = Pattern.compile("\r?\n");
    /** No label but "binary" would cover these, and a strict server refuses that. */
    private static final CharMatcher NOT_TEXT = CharMatcher.anyOf("\0\r");

    /** From Content-Type to the end. Blocks while it reads the message. */
    String about(Entry entry, Map<Result, Envelope> failed) throws IOException {
        String start;
        try (InputStream in = entry.body().open()) {
            start = new String(in.readNBytes(MAX_RETURNED_BYTES), ISO_8859_1);
        }
        List<String> lines = Splitter.on(LINE_END).splitToList(start);
        boolean whole = entry.body().size() <= MAX_RETURNED_BYTES
                && lines.stream().allMatch(line -> line.length() <= MAX_LINE_BYTES && NOT_TEXT.matchesNoneOf(line));
        String returned = whole ? String.join("\r\n", lines) : header(lines);
        String label = CharMatcher.ascii().matchesAllOf(returned) ? "" : EIGHT_BIT;
        return "Content-Type: multipart/report; report-type=delivery-status;\r\n\tboundary=\"" + boundary + "\"\r\n"
                + label + "\r\n"
                + part("text/plain; charset=us-ascii", "", explanation(failed))
                + part("message/delivery-status", "", statuses(entry.envelope(), failed))
                + part(whole ? "message/rfc822" : "text/rfc822-headers", label, returned)
                + "--" + boundary + "--\r\n";
    }

    private String part(String type, String label, String content) {
        return "--" + boundary + "\r\nContent-Type: " + type + "\r\n" + label + "\r\n" + content + "\r\n";
    }

    /** The last of the lines has no end, and may have been cut. */
    private static String header(List<String> lines) {
        return lines.stream()
                .limit(lines.size() - 1L)
                .takeWhile(line -> !line.isEmpty())
                .map(line ->
                        NOT_TEXT.replaceFrom(line.substring(0, Math.min(line.length(), MAX_LINE_BYTES)), ' ') + "\r\n")
                .collect(Collectors.joining());
    }

    private String explanation(Map<Result, Envelope> failed) {
        StringBuilder text = new StringBuilder("The mail server " + hostname + " has given up on your message to:\r\n");
        failed.forEach((result, part) -> part.addresses()
                .forEach(to ->
                        text.append("\r\n<" + ascii(to) + ">\r\n    " + Printable.line(result.toString()) + "\r\n")));
        return text.toString();
    }

    private String statuses(Envelope original, Map<Result, Envelope> failed) {
        StringBuilder text = new StringBuilder()
                .append("Reporting-MTA: dns; " + hostname + "\r\n")
                .append("X-Queue-ID: " + Printable.line(original.id()) + "\r\n")
                .append("Arrival-Date: " + date(original.arrived()) + "\r\n");
        failed.forEach((result, part) -> part.addresses().forEach(to -> appendStatus(text, to, result)));
        return text.toString();
    }

    private void appendStatus(StringBuilder text, Address recipient, Result result) {
        String type = CharMatcher.ascii().matchesAllOf(recipient.local()) ? "rfc822" : "utf-8";
        text.append("\r\nFinal-Recipient: " + type + "; " + ascii(recipient) + "\r\n")
                .append("Action: failed\r\n")
                .append("Status: " + result.status() + "\r\n");
        Endpoint host = result.host();
        if (host != null) {
            text.append("Remote-MTA: dns; " + Printable.line(host.host()) + "\r\n")
                    .append("Diagnostic-Code: smtp; " + Printable.line(result.text()) + "\r\n");
        }
        text.append("Last-Attempt-Date: " + date(now) + "\r\n");
    }

    /** With the domain's ASCII form, and other letters written as RFC 6533 has them: {@code zo\x{EB}@example.org}. */
    static String ascii(Address address) {
        String text = address.text();
        int domain = text.lastIndexOf('@') + 1;
        if (domain > 0 && !CharMatcher.ascii().matchesAllOf(text.substring(domain))) {
            text = text.substring(0, domain) + address.domain();
        }
        String escaped = text.codePoints()
                .mapToObj(c -> c >= ' ' && c <= '~' ? Character.toString(c) : String.format("\\x{%02X}", c))
                .collect(Collectors.joining());
        return escaped.substring(0, Math.min(escaped.length(), MAX_ADDRESS_CHARS));
    }

    static String date(long millis) {
        return DateTimeFormatter.ofPattern("EEE, d MMM yyyy HH:mm:ss Z", Locale.US)
                .format(Instant.ofEpochMilli(millis).atOffset(ZoneOffset.UTC));
    }
}
