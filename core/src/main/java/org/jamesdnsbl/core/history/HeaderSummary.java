package org.jamesdnsbl.core.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jspecify.annotations.Nullable;

/**
 * A message's From, Subject and Message-ID, each decoded to one line, or empty. Making one only copies the fields;
 * they are decoded by whoever first asks, which is no SMTP thread.
 */
public final class HeaderSummary {
    public static final HeaderSummary NONE = parse(new byte[0]);

    private static final int MAX_HEADER_BYTES = 256 << 10;
    private static final int MAX_FIELD_BYTES = 2048;
    private static final int MAX_LENGTH = 300;

    private final Supplier<List<String>> fields;
    private final int weight;

    private HeaderSummary(@Nullable String[] raw) {
        fields = Suppliers.memoize(
                () -> Arrays.stream(raw).map(HeaderSummary::decode).toList());
        int length = 0;
        for (String field : raw) {
            length += field == null ? 0 : field.length();
        }
        weight = length;
    }

    /** Blocks on the disk, unless the message is {@link MessageBytes#inMemory}. */
    public static HeaderSummary read(MessageBytes message) throws IOException {
        Optional<byte[]> bytes = message.inMemory();
        if (bytes.isPresent()) {
            return parse(bytes.get());
        }
        try (InputStream in = message.open()) {
            return parse(in.readNBytes(MAX_HEADER_BYTES));
        }
    }

    /** @param start a message, or its first bytes. Of a repeated field, the first counts */
    public static HeaderSummary parse(byte[] start) {
        String[] names = {"from", "subject", "message-id"};
        @Nullable String[] raw = new String[names.length];
        int end = Math.min(start.length, MAX_HEADER_BYTES);
        for (int at = 0; at < end && start[at] != '\r' && start[at] != '\n'; ) {
            int next = at + 1;
            while (next < end && (start[next - 1] != '\n' || isBlank(start[next]))) {
                next++;
            }
            for (int i = 0; i < names.length; i++) {
                int value = raw[i] == null ? valueOf(names[i], start, at, next) : -1;
                if (value >= 0) {
                    raw[i] = new String(start, value, Math.min(next - value, MAX_FIELD_BYTES), ISO_8859_1);
                }
            }
            at = next;
        }
        return new HeaderSummary(raw);
    }

    /** Where the value begins, or -1 if the field has another name. */
    private static int valueOf(String name, byte[] bytes, int from, int to) {
        int at = from;
        for (int i = 0; i < name.length(); i++, at++) {
            if (at == to || (bytes[at] | 0x20) != name.charAt(i)) {
                return -1;
            }
        }
        while (at < to && isBlank(bytes[at])) {
            at++;
        }
        return at < to && bytes[at] == ':' ? at + 1 : -1;
    }

    private static boolean isBlank(byte b) {
        return b == ' ' || b == '\t';
    }

    private static String decode(@Nullable String raw) {
        if (raw == null) {
            return "";
        }
        byte[] bytes = raw.getBytes(ISO_8859_1);
        // A field that was cut may end inside a UTF-8 character, and would then be read as Windows-1252.
        int length = bytes.length;
        while (bytes.length == MAX_FIELD_BYTES && length > MAX_FIELD_BYTES - 4 && bytes[length - 1] < 0) {
            if ((bytes[--length] & 0x40) != 0) {
                break;
            }
        }
        String text = Terms.isAscii(raw) ? raw : TextDecoder.decode(Arrays.copyOf(bytes, length));
        return oneLine(
                text.contains("=?") ? DecoderUtil.decodeEncodedWords(text, DecodeMonitor.SILENT) : text, MAX_LENGTH);
    }

    /** Other people's text with nothing in it that moves a terminal's cursor or reverses the text around it. */
    static String oneLine(String text, int maxLength) {
        StringBuilder line = new StringBuilder(Math.min(text.length(), maxLength));
        boolean gap = false;
        for (int at = 0; at < text.length() && line.length() < maxLength; ) {
            int c = text.codePointAt(at);
            at += Character.charCount(c);
            if (c <= ' ' || (c > '~' && isInvisible(c))) {
                gap = !line.isEmpty();
            } else {
                (gap ? line.append(' ') : line).appendCodePoint(c);
                gap = false;
            }
        }
        return line.toString();
    }

    private static boolean isInvisible(int c) {
        return Character.isISOControl(c)
                || Character.isSpaceChar(c)
                || Character.getType(c) == Character.SURROGATE
                || (c >= 0x202A && c <= 0x202E)
                || (c >= 0x2066 && c <= 0x2069);
    }

    public String from() {
        return fields.get().get(0);
    }

    public String subject() {
        return fields.get().get(1);
    }

    public String messageId() {
        return fields.get().get(2);
    }

    int weight() {
        return weight;
    }
}
