package org.jamesdnsbl.core.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jamesdnsbl.core.support.MessageBytes;

/** Small messages, and what is found in them. */
public final class Mails {
    public static final String BAD = "bad.example.net";
    public static final String LINK = "http://bad.example.net/";

    private Mails() {}

    public static String text(String body) {
        return "Subject: test\nContent-Type: text/plain; charset=utf-8\n\n" + body;
    }

    public static String html(String body) {
        return "Subject: test\nContent-Type: text/html; charset=utf-8\n\n" + body;
    }

    public static String base64(String type, byte[] body) {
        return "Content-Type: " + type + "\nContent-Transfer-Encoding: base64\n\n"
                + Base64.getMimeEncoder().encodeToString(body) + "\n";
    }

    /** Each part has its own header. */
    public static String multipart(String boundary, String... parts) {
        return "Content-Type: multipart/mixed; boundary=\"" + boundary + "\"\n\n"
                + Stream.of(parts)
                        .map(part -> "--" + boundary + "\n" + part + "\n")
                        .collect(Collectors.joining())
                + "--" + boundary + "--\n";
    }

    public static MessageBytes bytes(String message) {
        return MessageBytes.of(message.getBytes(UTF_8));
    }

    public static ContentReport report(MessageBytes message) {
        try {
            return ContentReport.of(message, ContentSettings.BUILT_IN);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static ContentReport report(String message) {
        return report(bytes(message));
    }

    public static List<String> hosts(String message) {
        return report(message).hosts();
    }

    /** The words of a table's cell; none for an empty one. */
    public static List<String> words(String cell) {
        return cell == null ? List.of() : List.of(cell.split(" +"));
    }
}
