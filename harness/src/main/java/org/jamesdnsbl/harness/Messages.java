package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Small messages with CRLF line endings. */
public final class Messages {
    private Messages() {}

    /** A plain-text message. Each extra header is a whole line. */
    public static byte[] text(String body, String... headers) {
        return ofType("text/plain", body, headers);
    }

    public static byte[] html(String body, String... headers) {
        return ofType("text/html", body, headers);
    }

    /** The text as UTF-8, with every line ending made CRLF. */
    public static byte[] raw(String message) {
        return message.replaceAll("\r?\n", "\r\n").getBytes(UTF_8);
    }

    private static byte[] ofType(String type, String body, String... headers) {
        return raw(
                "From: ann@example.org\nSubject: test\nMIME-Version: 1.0\nContent-Type: " + type + "; charset=utf-8\n"
                        + Stream.of(headers).map(header -> header + "\n").collect(Collectors.joining())
                        + "\n" + body + "\n");
    }
}
