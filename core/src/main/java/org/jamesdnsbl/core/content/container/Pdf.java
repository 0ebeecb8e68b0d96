package org.jamesdnsbl.core.content.container;

import java.io.IOException;
import java.util.Set;

/** The links of a PDF. */
final class Pdf implements Container {
    private static final Set<String> EXTENSIONS = Set.of("pdf");

    @Override
    public boolean recognises(FileLabel label, String head) {
        return head.contains("%PDF-") || label.type().endsWith("pdf") || label.hasExtension(EXTENSIONS);
    }

    @Override
    public int maxBytes() {
        return 16 * MEGABYTE;
    }

    /** PDFBox's classes are loaded only here, with the first PDF. */
    @Override
    public void read(HeldFile file, Contents contents) throws IOException {
        if (isEncrypted(file)) {
            throw new IOException("it is encrypted");
        }
        new PdfLinks(contents).read(file);
    }

    private static boolean isEncrypted(HeldFile file) {
        String key = "/Encrypt";
        for (int at = file.indexOf(key, 0, file.length()); at >= 0; at = file.indexOf(key, at + 1, file.length())) {
            int value = at + key.length();
            while (PdfLinks.isBlank(file.at(value))) {
                value++;
            }
            if (PdfLinks.isDigit(file.at(value)) || file.has("<<", value)) {
                return true;
            }
        }
        return false;
    }
}
