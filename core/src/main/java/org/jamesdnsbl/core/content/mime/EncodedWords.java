package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.content.text.Charsets;

/** RFC 2047 as clients read it: anywhere in a field, and with a character that is split between two words. */
final class EncodedWords implements ByteSink {
    private static final Pattern WORD = Pattern.compile("=\\?([^?*\\s]{1,40})[^?\\s]{0,40}+\\?([bBqQ])\\?([^?]*+)\\?=");

    private final StringBuilder text = new StringBuilder();
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
    private Charset charset = UTF_8;

    private EncodedWords() {}

    /** @param field unfolded, with one character for each byte. Those beyond ASCII are read as UTF-8 */
    static String decode(String field) {
        return field.contains("=?") ? new EncodedWords().read(field) : raw(field);
    }

    private String read(String field) {
        Matcher word = WORD.matcher(field);
        int end = 0;
        while (word.find()) {
            String between = field.substring(end, word.start());
            Charset next = Charsets.forLabel(word.group(1));
            if (end == 0 || !between.isBlank() || !next.equals(charset)) {
                flush(end > 0 && between.isBlank() ? "" : between);
                charset = next;
            }
            boolean base64 = word.group(2).equalsIgnoreCase("b");
            byte[] encoded = (base64 ? word.group(3) : word.group(3).replace('_', ' ')).getBytes(ISO_8859_1);
            ByteSink decoder = base64 ? new Base64Decoder(this) : new QuotedPrintableDecoder(this);
            decoder.write(encoded, 0, encoded.length);
            decoder.end();
            end = word.end();
        }
        flush(field.substring(end));
        return text.toString();
    }

    private void flush(String after) {
        text.append(pending.toString(charset)).append(raw(after));
        pending.reset();
    }

    private static String raw(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    @Override
    public void write(byte[] bytes, int from, int to) {
        pending.write(bytes, from, to - from);
    }

    @Override
    public void end() {}
}
