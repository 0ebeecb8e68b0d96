package org.jamesdnsbl.core.content.mime;

import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes uuencoded files out of a text. Only lines that can be uuencoded data go to the file, so a false {@code begin}
 * hides nothing.
 */
final class UuDecoder extends LineReader {
    private static final Pattern BEGIN = Pattern.compile("begin +[0-7]{1,4} +(.*)", Pattern.DOTALL);
    private static final int MAX_LINE_BYTES = 63;

    private final ByteSink text;
    private final Function<String, ByteSink> files;
    private final byte[] decoded = new byte[MAX_LINE_BYTES];

    /** The name on the last {@code begin} line, until its {@code end}. */
    private @Nullable String fileName;

    /** Opened at the first line of data. */
    private @Nullable ByteSink file;

    /** @param files gives the reader for a file of this name */
    UuDecoder(ByteSink text, Function<String, ByteSink> files) {
        this.text = text;
        this.files = files;
    }

    @Override
    void line(byte[] bytes, int from, int to) {
        if (fileName == null && bytes[from] != 'b') {
            text.write(bytes, from, to);
            return;
        }
        String line = text(bytes, from, trimmedEnd(bytes, from, to));
        if (fileName != null && isData(line)) {
            if (file == null) {
                file = files.apply(fileName);
            }
            file.write(decoded, 0, decode(line));
            // Capitals and punctuation can be data and a link at once.
            if (line.contains("://")) {
                text.write(bytes, from, to);
            }
            return;
        }
        Matcher begin = BEGIN.matcher(line);
        if (begin.matches()) {
            endFile();
            fileName = begin.group(1);
            return;
        }
        if (line.equals("end")) {
            endFile();
        }
        text.write(bytes, from, to);
    }

    @Override
    void restOfLine(byte[] bytes, int from, int to) {
        text.write(bytes, from, to);
    }

    @Override
    void endOfLines() {
        endFile();
        text.end();
    }

    /** The first character gives the length. Zeros at the end may be lost as blanks, or a checksum added. */
    private static boolean isData(String line) {
        if (line.isEmpty() || !line.chars().allMatch(c -> c >= ' ' && c <= '`')) {
            return false;
        }
        int expected = 1 + (sixBits(line, 0) + 2) / 3 * 4;
        return line.length() <= expected + 2 && line.length() >= expected - 4;
    }

    private int decode(String line) {
        int length = sixBits(line, 0);
        for (int i = 0; i < length; i++) {
            int at = 1 + i * Byte.SIZE / 6;
            int twelveBits = sixBits(line, at) << 6 | sixBits(line, at + 1);
            decoded[i] = (byte) (twelveBits >> (4 - i * Byte.SIZE % 6));
        }
        return length;
    }

    private static int sixBits(String line, int index) {
        return index < line.length() ? (line.charAt(index) - ' ') & 0x3F : 0;
    }

    private void endFile() {
        if (file != null) {
            file.end();
        }
        file = null;
        fileName = null;
    }
}
