package org.jamesdnsbl.core.content.container;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSNull;
import org.apache.pdfbox.cos.COSNumber;
import org.apache.pdfbox.filter.FilterFactory;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdfparser.COSParser;

/**
 * One object of a PDF, parsed by PDFBox. References are not followed.
 *
 * @param end where it ends in the file, and its stream may begin
 */
record PdfObject(COSBase value, int end) {
    /** Parsed, an object may take fifty times its size. */
    static final int MAX_BYTES = 256 * 1024;

    private static final int MAX_NUMBERS = 200_000;
    private static final int MAX_FILTERS = 3;

    /** The others are for pictures, or need memory without bound. */
    private static final Set<COSName> FILTERS =
            Set.of(COSName.FLATE_DECODE, COSName.ASCII85_DECODE, COSName.ASCII_HEX_DECODE, COSName.RUN_LENGTH_DECODE);

    static PdfObject parse(HeldFile file, int from) throws IOException {
        int to = Math.min(file.length(), from + MAX_BYTES);
        try {
            Parser parser = new Parser(file, from, to);
            COSBase value = parser.object();
            int end = from + parser.position();
            if (end >= to && !(to == file.length() && ">)]".indexOf(file.at(to - 1)) >= 0)) {
                throw new IOException("an object is cut off, perhaps within a name");
            }
            return new PdfObject(value, end);
        } catch (RuntimeException | StackOverflowError e) {
            throw new IOException(e);
        } finally {
            forgetNames();
        }
    }

    /** PDFBox keeps every name that it has ever parsed. They compare by their text, so other threads take no harm. */
    @SuppressWarnings("deprecation")
    private static void forgetNames() {
        COSName.clearResources();
    }

    /** The whole numbers at the start of an object stream. */
    static long[] numbers(HeldFile file, long count) throws IOException {
        Parser parser = new Parser(file, 0, file.length());
        LongStream.Builder numbers = LongStream.builder();
        for (long i = Math.min(count, MAX_NUMBERS); i > 0; i--) {
            numbers.add(parser.number());
        }
        return numbers.build().toArray();
    }

    boolean isObjectStream() {
        return COSName.OBJ_STM.equals(item(COSName.TYPE));
    }

    long number(COSName key) {
        return item(key) instanceof COSNumber number ? number.intValue() : 0;
    }

    /** The content of its stream, which ends before {@code to}. */
    HeldFile unpack(HeldFile file, int to, Contents contents) throws IOException {
        int keyword = file.indexOf("stream", end, to);
        COSBase named = item(COSName.FILTER);
        List<? extends COSBase> filters = named instanceof COSArray array
                ? array.toList()
                : named instanceof COSName ? List.of(named) : List.of();
        if (keyword < 0 || filters.size() > MAX_FILTERS) {
            throw new IOException("an object stream cannot be read");
        }
        int afterKeyword = keyword + "stream".length();
        int start = Math.min(to, afterKeyword + (file.has("\r\n", afterKeyword) ? 2 : 1));
        HeldFile data = Unpacked.by(out -> file.open(start, to).transferTo(out), contents);
        for (COSBase filter : filters) {
            HeldFile encoded = data;
            data = Unpacked.by(out -> decode(filter, encoded, out), contents);
        }
        return data;
    }

    private static void decode(COSBase filter, HeldFile encoded, OutputStream out) throws IOException {
        if (!(filter instanceof COSName name) || !FILTERS.contains(name)) {
            throw new IOException("a filter that is not read");
        }
        try {
            FilterFactory.INSTANCE
                    .getFilter(name)
                    .decode(encoded.open(0, encoded.length()), out, new COSDictionary(), 0);
        } catch (RuntimeException e) {
            throw new IOException(e);
        }
    }

    private COSBase item(COSName key) {
        COSBase item = value instanceof COSDictionary dictionary ? dictionary.getItem(key) : null;
        return item == null ? COSNull.NULL : item;
    }

    /** Opens what PDFBox keeps for its own subclasses. */
    private static final class Parser extends COSParser {
        Parser(HeldFile file, int from, int to) throws IOException {
            super(new RandomAccessReadBuffer(file.slice(from, to)));
        }

        COSBase object() throws IOException {
            COSBase value = parseDirObject();
            return value == null ? COSNull.NULL : value;
        }

        long number() throws IOException {
            return readLong();
        }

        int position() throws IOException {
            return (int) source.getPosition();
        }
    }
}
