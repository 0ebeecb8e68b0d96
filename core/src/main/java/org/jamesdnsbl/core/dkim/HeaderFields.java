package org.jamesdnsbl.core.dkim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A message's header as it arrived, a character for each byte. */
final class HeaderFields {
    /** Of a larger header only {@code From} is kept, so that padding cannot hide the author. */
    static final int MAX_BYTES = 256 << 10;

    /** The longest line that we take. */
    private static final int MAX_FROM_BYTES = 1 << 20;

    private static final int BYTES_PER_FIELD = 64;
    private static final String FROM = "from";

    private final Map<String, List<String>> fields = new HashMap<>();
    private long bytes;
    private long fromBytes;
    private boolean signed;

    /** Leaves the cursor at the first byte of the body. */
    static HeaderFields read(MessageCursor cursor) throws IOException {
        HeaderFields header = new HeaderFields();
        StringBuilder field = new StringBuilder();
        while (cursor.peek() >= 0) {
            field.setLength(0);
            cursor.readLine(field, MAX_FROM_BYTES);
            if (lengthWithoutEnd(field) == 0) {
                break;
            }
            while (isBlank(cursor.peek())) {
                cursor.readLine(field, MAX_FROM_BYTES);
            }
            header.add(field.substring(0, lengthWithoutEnd(field)));
        }
        return header;
    }

    private static int lengthWithoutEnd(StringBuilder line) {
        int length = line.length();
        if (length > 0 && line.charAt(length - 1) == '\n') {
            length--;
        }
        return length > 0 && line.charAt(length - 1) == '\r' ? length - 1 : length;
    }

    static boolean isBlank(int character) {
        return character == ' ' || character == '\t';
    }

    private void add(String field) {
        String name = Ascii.toLowerCase(
                field.substring(0, Math.max(0, field.indexOf(':'))).stripTrailing());
        boolean from = name.equals(FROM);
        bytes += BYTES_PER_FIELD + field.length();
        signed |= name.equals(DkimSignature.FIELD_NAME);
        if (from ? fromBytes < MAX_FROM_BYTES : isWhole()) {
            fromBytes += from ? BYTES_PER_FIELD + field.length() : 0;
            fields.computeIfAbsent(name, first -> new ArrayList<>(1)).add(field);
        }
    }

    boolean isWhole() {
        return bytes <= MAX_BYTES;
    }

    boolean isSigned() {
        return signed;
    }

    /** The whole fields of this lower-case name, from the top, without their last line end. */
    List<String> named(String name) {
        return fields.getOrDefault(name, List.of());
    }

    List<String> fromValues() {
        return named(FROM).stream().map(HeaderFields::value).toList();
    }

    /** Unfolded, and read as UTF-8 (RFC 6532). */
    static String value(String field) {
        String value = field.substring(field.indexOf(':') + 1).replace("\r", "").replace("\n", "");
        return new String(value.getBytes(ISO_8859_1), UTF_8);
    }
}
