package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.content.text.Charsets;
import org.jamesdnsbl.core.content.text.TextSink;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the charset of a text from its label, its first bytes and a page's {@code meta}. Where clients would differ, the text is read in
 * each way, so that a false label hides nothing.
 */
final class TextBody implements ByteSink {
    private static final int HEAD_SIZE = 256;

    /** Browsers promise to look at the first 1,024 bytes, and look further. */
    private static final int PAGE_HEAD_SIZE = 4096;

    private static final Pattern META = Pattern.compile(
            "<meta\\s[^<>]{0,200}?charset\\s{0,9}=[\\s\"']{0,9}([\\w.:-]{1,40})", Pattern.CASE_INSENSITIVE);

    private final String label;
    private final boolean mayBeBinary;
    private final boolean seeksMeta;
    private final Supplier<TextSink> readers;
    private final byte[] head;
    private int headLength;
    private @Nullable List<CharsetReader> readings;

    /** @param label lower-case */
    TextBody(String label, PartType.Kind kind, Supplier<TextSink> readers) {
        this.label = label;
        this.mayBeBinary = kind == PartType.Kind.UNKNOWN;
        this.seeksMeta = kind == PartType.Kind.HTML && label.isEmpty();
        this.head = new byte[seeksMeta ? PAGE_HEAD_SIZE : HEAD_SIZE];
        this.readers = readers;
    }

    @Override
    public void write(byte[] bytes, int from, int to) {
        int taken = Math.min(to - from, head.length - headLength);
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
                CharsetReader reading = new CharsetReader(
                        charset,
                        isUnlabelled() && charset.equals(UTF_8),
                        isUtf7() ? new Utf7Decoder(readers.get()) : readers.get());
                reading.write(head, 0, headLength);
                readings.add(reading);
            }
        }
        return readings;
    }

    /** Many programs write {@code us-ascii} on whatever has seven bits. */
    private boolean isUnlabelled() {
        return label.isEmpty() || label.equals("us-ascii");
    }

    /** A page in which ASCII finds the {@code meta} is in no charset such as UTF-16, whatever that says. */
    private Charset byMeta() {
        Matcher meta = META.matcher(LineReader.text(head, 0, headLength));
        Charset stated = meta.find() ? Charsets.forLabel(meta.group(1)) : UTF_8;
        return Charsets.extendsAscii(stated) ? stated : UTF_8;
    }

    private boolean isUtf7() {
        return label.endsWith("utf-7");
    }

    private List<Charset> charsets() {
        Charset charset = seeksMeta ? byMeta() : Charsets.forLabel(label);
        String start = LineReader.text(head, 0, Math.min(headLength, HEAD_SIZE));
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
        return Charsets.extendsAscii(charset) ? List.of(charset) : List.of(charset, UTF_8);
    }
}
