package org.jamesdnsbl.adapter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import javax.mail.MessagingException;
import org.apache.james.server.core.InternetHeadersInputStream;
import org.apache.james.server.core.MailHeaders;
import org.apache.mailet.Mail;
import org.jamesdnsbl.core.support.MessageBytes;

/**
 * A message's header as it arrived. When James copies a mail it writes the header anew, with {@code ?} for each byte
 * beyond ASCII, which breaks DKIM signatures; with this kept on the mail, the damage can be undone.
 *
 * @param text Latin-1, with the empty line that ends it; empty if the header is longer than {@link #MAX_KEPT}
 * @param fragile whether copying might alter it
 */
public record RawHeader(String text, boolean fragile, int receivedCount) {
    public static final int MAX_KEPT = 256 << 10;

    /** More than this many from earlier hops is a loop. */
    private static final int MAX_RECEIVED = 50;

    private static final String RECEIVED = "received:";
    private static final Pattern FIELD_START = Pattern.compile("(?<=\n)(?![ \t])");

    /** Reads no further than the header. It blocks if the message is on disk. */
    public static RawHeader of(MessageBytes message) {
        try (InputStream in = message.open()) {
            return read(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static RawHeader read(InputStream in) throws IOException {
        StringBuilder text = new StringBuilder();
        byte[] block = new byte[2048];
        long length = 0;
        int column = 0;
        int previous = '\n';
        int received = 0;
        boolean mayBeReceived = true;
        boolean fragile = false;
        for (int count = in.read(block); count > 0; count = in.read(block)) {
            for (int i = 0; i < count; i++) {
                int c = block[i] & 0xFF;
                if (++length <= MAX_KEPT) {
                    text.append((char) c);
                }
                fragile |= c > 0x7F || (previous == '\r') != (c == '\n');
                if (c == '\n' && (column == 0 || (column == 1 && previous == '\r'))) {
                    return new RawHeader(length <= MAX_KEPT ? text.toString() : "", fragile, received);
                }
                mayBeReceived = (column == 0 || mayBeReceived)
                        && column < RECEIVED.length()
                        && Character.toLowerCase(c) == RECEIVED.charAt(column);
                received += mayBeReceived && column == RECEIVED.length() - 1 ? 1 : 0;
                column = c == '\n' ? 0 : column + 1;
                previous = c;
            }
        }
        // There is no empty line, and James would add one.
        return new RawHeader(length <= MAX_KEPT ? text.toString() : "", true, received);
    }

    /** For a message that carries this server's own {@code Received} header already. */
    public boolean showsLoop() {
        return receivedCount - 1 > MAX_RECEIVED;
    }

    public void keepOn(Mail mail) {
        if (fragile && !text.isEmpty()) {
            MailAttributes.set(mail, MailAttributes.RAW_HEADER, text);
        }
    }

    /** This header with every field that copying spoiled put back. Fields that a mailet added or changed stay. */
    String restoredFrom(String original) throws MessagingException, IOException {
        if (text.equals(asCopied(original))) {
            return original;
        }
        Map<String, Deque<String>> originals = new HashMap<>();
        for (String field : FIELD_START.split(original)) {
            originals
                    .computeIfAbsent(field.replaceAll("[^\\x00-\\x7F]", "?"), added -> new ArrayDeque<>())
                    .add(field);
        }
        StringBuilder restored = new StringBuilder();
        for (String field : FIELD_START.split(text)) {
            Deque<String> candidates = originals.get(field);
            restored.append(candidates == null || candidates.isEmpty() ? field : candidates.remove());
        }
        return restored.toString();
    }

    private static String asCopied(String header) throws MessagingException, IOException {
        MailHeaders parsed = new MailHeaders(new ByteArrayInputStream(header.getBytes(ISO_8859_1)));
        return new String(new InternetHeadersInputStream(parsed).readAllBytes(), ISO_8859_1);
    }
}
