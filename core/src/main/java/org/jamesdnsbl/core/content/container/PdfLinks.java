package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSObject;
import org.apache.pdfbox.cos.COSString;

/**
 * Finds the URI actions of one PDF. Its objects are taken in the order of the file and dropped at once, so it needs no
 * sound table of objects and no memory for a tree. A later object replaces an earlier one of its number.
 */
final class PdfLinks {
    private static final int MAX_NUMBER_DIGITS = 10;

    /** What an entry costs beside its text, so that the limit on unpacked bytes bounds the maps too. */
    private static final int ENTRY_BYTES = 250;

    /** A link, or the number of the object that holds it. */
    private record Target(String uri, long object) {}

    /** {@code 12 0 obj} in the file. */
    private record Header(int start, long number, int end) {}

    private final Contents contents;
    private final Map<Long, List<Target>> targets = new LinkedHashMap<>();
    private final Map<Long, String> strings = new HashMap<>();

    PdfLinks(Contents contents) {
        this.contents = contents;
    }

    void read(HeldFile file) {
        try {
            Header header = headerAfter(file, 0);
            while (header.start() < file.length()) {
                Header next = headerAfter(file, header.end());
                int end = readObject(file, header.number(), header.end(), next.start(), true);
                // What looked like a header may have been part of a string.
                header = end > next.start() ? headerAfter(file, end) : next;
            }
        } finally {
            report();
        }
    }

    static boolean isBlank(int c) {
        return c >= 0 && c <= ' ';
    }

    static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private void report() {
        for (List<Target> ofObject : targets.values()) {
            for (Target target : ofObject) {
                contents.link().read(strings.getOrDefault(target.object(), target.uri()));
            }
        }
    }

    /** At the end of the file if there is none. */
    private static Header headerAfter(HeldFile file, int from) {
        int end = file.length();
        for (int at = file.indexOf("obj", from, end); at >= 0; at = file.indexOf("obj", at + 1, end)) {
            int generation = startOfNumberBefore(file, at);
            int number = generation < 0 ? -1 : startOfNumberBefore(file, generation);
            if (number >= from) {
                return new Header(
                        number,
                        Long.parseLong(file.text(number, generation, ISO_8859_1).trim()),
                        at + 3);
            }
        }
        return new Header(end, 0, end);
    }

    private static int startOfNumberBefore(HeldFile file, int index) {
        int end = index;
        while (isBlank(file.at(end - 1))) {
            end--;
        }
        int start = end;
        while (isDigit(file.at(start - 1))) {
            start--;
        }
        return start == end || end - start > MAX_NUMBER_DIGITS ? -1 : start;
    }

    /** Returns how far it has parsed. */
    private int readObject(HeldFile file, long number, int from, int to, boolean mayBeStream) {
        targets.remove(number);
        strings.remove(number);
        if (!mayMatter(file, from, to)) {
            return from;
        }
        contents.spend(0);
        try {
            PdfObject object = PdfObject.parse(file, from);
            if (object.value() instanceof COSString string) {
                strings.put(number, kept(string));
            } else if (mayBeStream && object.isObjectStream()) {
                readObjectStream(object, object.unpack(file, to, contents));
            } else {
                collect(number, object.value());
            }
            return object.end();
        } catch (IOException brokenObject) {
            // A viewer shows the rest too.
            return from;
        }
    }

    /** Spares the parser most objects. A name may be spelled with {@code #} and hexadecimal digits. */
    private static boolean mayMatter(HeldFile file, int from, int to) {
        int start = from;
        while (start < to && isBlank(file.at(start))) {
            start++;
        }
        int end = Math.min(to, start + PdfObject.MAX_BYTES);
        return file.at(start) == '('
                || (file.at(start) == '<' && file.at(start + 1) != '<')
                || file.indexOf("/URI", start, end) >= 0
                || file.indexOf("/ObjStm", start, end) >= 0
                || file.indexOf("#", start, end) >= 0;
    }

    /** It begins with the number and the offset of each object in it. */
    private void readObjectStream(PdfObject stream, HeldFile objects) throws IOException {
        long first = stream.number(COSName.FIRST);
        long[] index = PdfObject.numbers(objects, 2 * Math.min(stream.number(COSName.N), objects.length()));
        for (int i = 0; i + 1 < index.length; i += 2) {
            long from = first + index[i + 1];
            long to = Math.min(objects.length(), i + 3 < index.length ? first + index[i + 3] : Long.MAX_VALUE);
            contents.spend(0);
            if (from >= 0 && from < to) {
                readObject(objects, index[i], (int) from, (int) to, false);
            }
        }
    }

    /** PDFBox bounds the nesting. */
    private void collect(long number, COSBase value) {
        if (value instanceof COSArray array) {
            for (COSBase item : array) {
                collect(number, item);
            }
        } else if (value instanceof COSDictionary dictionary) {
            COSBase uri = dictionary.getItem(COSName.URI);
            if (uri instanceof COSString string) {
                add(number, new Target(kept(string), -1));
            } else if (uri instanceof COSObject reference) {
                contents.spend(ENTRY_BYTES);
                add(number, new Target("", reference.getKey().getNumber()));
            }
            for (COSBase item : dictionary.getValues()) {
                collect(number, item);
            }
        }
    }

    private void add(long number, Target target) {
        targets.computeIfAbsent(number, first -> new ArrayList<>()).add(target);
    }

    private String kept(COSString string) {
        byte[] bytes = string.getBytes();
        contents.spend(ENTRY_BYTES + 2L * bytes.length);
        boolean isUtf16 = bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE;
        return isUtf16 ? string.getString() : new String(bytes, UTF_8);
    }
}
