package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jamesdnsbl.core.content.text.TextSink;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the charset of a text from its label and its first bytes. Where clients would differ, the text is read in
 * each way, so that a false label hides nothing.
 */
final class TextBody implements ByteSink {
    private static final int HEAD_SIZE = 256;
    private static final String ASCII_SAMPLE = "http://a-1.example/";

    private final String label;
    private final boolean mayBeBinary;
    private final Supplier<TextSink> readers;
    private final byte[] head = new byte[HEAD_SIZE];
    private int headLength;
    private @Nullable List<CharsetReader> readings;

    /** @param mayBeBinary whether a zero byte near the start means that this is no text */
    TextBody(String label, boolean mayBeBinary, Supplier<TextSink> readers) {
        this.label = label.strip().toLowerCase(Locale.ROOT);
        this.mayBeBinary = mayBeBinary;
        this.readers = readers;
    }

    @Override
    public void write(byte[] bytes, int from, int to) {
        int taken = Math.min(to - from, HEAD_SIZE - headLength);
        System.arraycopy(bytes, from, head, headLength, taken);
        headLength += taken;
        if (from + taken < to) {
            for (CharsetReader reading : readings()) {
                reading.write(bytes, from + taken, to);
            }
        }
    }

    @Override
    public void end() {
        if (LineReader.trimmedEnd(head, 0, headLength) > 0 || readings != null) {
            readings().forEach(CharsetReader::end);
        }
    }

    private List<CharsetReader> readings() {
        if (readings == null) {
            readings = new ArrayList<>();
            for (Charset charset : charsets()) {
                CharsetReader reading =
                        new CharsetReader(charset, isUtf7() ? new Utf7Decoder(readers.get()) : readers.get());
                reading.write(head, 0, headLength);
                readings.add(reading);
            }
        }
        return readings;
    }

    private boolean isUtf7() {
        return label.endsWith("utf-7");
    }

    private List<Charset> charsets() {
        Charset charset = Charsets.forLabel(label);
        String start = LineReader.text(head, 0, headLength);
        boolean hasZero = start.indexOf(0) >= 0;
        if (start.startsWith("\u00EF\u00BB\u00BF")) {
            return List.of(UTF_8);
        }
        if (start.startsWith("\u00FF\u00FE\0\0") || start.startsWith("\0\0\u00FE\u00FF")) {
            return List.of(Charset.forName("UTF-32"), UTF_8);
        }
        if (start.startsWith("\u00FF\u00FE") || start.startsWith("\u00FE\u00FF")) {
            Charset marked = head[0] == (byte) 0xFF ? UTF_16LE : UTF_16BE;
            return hasZero && charset.name().contains("UTF-16") ? List.of(marked) : List.of(marked, UTF_8);
        }
        if (mayBeBinary && hasZero) {
            return List.of();
        }
        if (charset.name().contains("UTF-16")) {
            return List.of(UTF_16LE, UTF_16BE, UTF_8);
        }
        boolean extendsAscii = new String(ASCII_SAMPLE.getBytes(US_ASCII), charset).equals(ASCII_SAMPLE);
        return extendsAscii ? List.of(charset) : List.of(charset, UTF_8);
    }
}
