package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Set;
import java.util.zip.ZipInputStream;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** The external relationships of a Word, Excel or PowerPoint file, and the links of an OpenDocument one. */
final class OfficeFile implements Container {
    private static final String MEMBER = "PK\3\4";
    private static final int NAME_LENGTH_AT = 26;
    private static final int NAME_AT = 30;
    private static final int MAX_NAME_LENGTH = 1000;
    private static final Set<String> EXTENSIONS =
            Set.of("docx", "docm", "dotx", "xlsx", "xlsm", "xlsb", "pptx", "pptm", "ppsx", "odt", "ods", "odp");

    @Override
    public boolean recognises(FileLabel label, String head) {
        return head.startsWith(MEMBER)
                || label.type().startsWith("application/vnd.openxmlformats")
                || label.hasExtension(EXTENSIONS);
    }

    @Override
    public int maxBytes() {
        return 16 * MEGABYTE;
    }

    /** Goes from header to header, so that no other member is inflated and a lost directory does no harm. */
    @Override
    public void read(HeldFile file, Contents contents) {
        int end = file.length();
        for (int at = file.indexOf(MEMBER, 0, end); at >= 0; at = file.indexOf(MEMBER, at + 1, end)) {
            String name = name(file, at);
            if (name.endsWith(".rels") || name.equals("content.xml")) {
                int start = at;
                Xml.parse(Unpacked.by(out -> inflate(file, start, out), contents), new Links(contents));
            }
        }
    }

    private static String name(HeldFile file, int header) {
        int length = file.at(header + NAME_LENGTH_AT) | file.at(header + NAME_LENGTH_AT + 1) << 8;
        int start = header + NAME_AT;
        return length < 0 || length > MAX_NAME_LENGTH || start + length > file.length()
                ? ""
                : file.text(start, start + length, ISO_8859_1).toLowerCase(Locale.ROOT);
    }

    private static void inflate(HeldFile file, int header, OutputStream out) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(file.open(header, file.length()), ISO_8859_1)) {
            if (zip.getNextEntry() != null) {
                zip.transferTo(out);
            }
        } catch (IllegalArgumentException badNameOrSize) {
            throw new IOException(badNameOrSize);
        }
    }

    private static final class Links extends DefaultHandler {
        private final Contents contents;

        Links(Contents contents) {
            this.contents = contents;
        }

        @Override
        public void startElement(String uri, String local, String qualified, Attributes attributes) {
            String target =
                    switch (Xml.localName(qualified)) {
                        case "relationship" ->
                            "External".equalsIgnoreCase(attributes.getValue("TargetMode"))
                                    ? attributes.getValue("Target")
                                    : null;
                        case "a" -> attributes.getValue("xlink:href");
                        default -> null;
                    };
            if (target != null) {
                contents.link().read(target);
            }
        }
    }
}
