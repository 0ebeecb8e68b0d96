package org.jamesdnsbl.core.autowhite;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.core.support.TextDecoder;

/**
 * How a file spells its text, so that what we add to it matches what is there.
 *
 * @param charset UTF-16 of either byte order, or else ISO 8859-1, which carries any bytes unchanged
 * @param lineEnding that of the first line
 */
record TextFormat(Charset charset, String lineEnding) {
    private static final int SAMPLE_BYTES = 4096;

    static TextFormat of(Path file) throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(SAMPLE_BYTES);
        }
        Charset charset = start.length < 2 ? ISO_8859_1 : charsetOf(start[0] & 0xFF, start[1] & 0xFF);
        String sample = new String(start, charset);
        String ending =
                sample.contains("\r\n") ? "\r\n" : sample.contains("\r") && !sample.contains("\n") ? "\r" : "\n";
        return new TextFormat(charset, ending);
    }

    /** By the byte-order mark, or by the zero byte of a first character in ASCII. */
    private static Charset charsetOf(int first, int second) {
        if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return ISO_8859_1;
    }

    /** What a line that was read in {@link #charset} says. Each line of bytes is UTF-8 or Windows-1252 on its own. */
    String meaning(String raw) {
        if (!isBytes()) {
            return raw;
        }
        byte[] bytes = raw.getBytes(ISO_8859_1);
        for (byte each : bytes) {
            if (each < 0) {
                return TextDecoder.decode(bytes);
            }
        }
        return raw;
    }

    byte[] encode(String text) {
        return text.getBytes(isBytes() ? UTF_8 : charset);
    }

    int bytesPerUnit() {
        return isBytes() ? 1 : 2;
    }

    private boolean isBytes() {
        return charset.equals(ISO_8859_1);
    }
}
