package org.jamesdnsbl.adapter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Ascii;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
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
        ByteArrayOutputStream kept = new ByteArrayOutputStream(0);
        Scan scan = new Scan();
        byte[] block = new byte[2048];
        while (!scan.ended) {
            int count = in.read(block);
            if (count < 0) {
                break;
            }
            int used = scan.over(block, count);
            kept.write(block, 0, kept.size() > MAX_KEPT ? 0 : used);
        }
        // Where there is no empty line, James would add one.
        return new RawHeader(
                kept.size() > MAX_KEPT ? "" : kept.toString(ISO_8859_1), scan.fragile || !scan.ended, scan.received);
    }

    private static final class Scan {
        private int column;
        private byte previous = '\n';
        private boolean mayBeReceived = true;
        private int received;
        private boolean fragile;
        private boolean ended;

        /** Returns how many of the bytes belong to the header. */
        int over(byte[] block, int count) {
            int i = 0;
            while (i < count && !ended) {
                step(block[i++]);
                // Within a line, plain ASCII changes nothing.
                while (!mayBeReceived && previous >= ' ' && i < count && block[i] >= ' ') {
                    i++;
                }
            }
            return i;
        }

        private void step(byte c) {
            fragile |= c < 0 || (previous == '\r') != (c == '\n');
            ended = c == '\n' && (column == 0 || (column == 1 && previous == '\r'));
            mayBeReceived = (column == 0 || mayBeReceived)
                    && column < RECEIVED.length()
                    && Ascii.toLowerCase((char) c) == RECEIVED.charAt(column);
            received += mayBeReceived && column == RECEIVED.length() - 1 ? 1 : 0;
            column = c == '\n' ? 0 : Math.min(column + 1, RECEIVED.length());
            previous = c;
        }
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
