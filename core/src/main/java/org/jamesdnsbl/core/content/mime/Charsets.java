package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Finds a charset by its label. */
final class Charsets {
    private Charsets() {}

    /** UTF-8 stands in for ASCII and for a label that Java does not know. The label is lower-case. */
    static Charset forLabel(String label) {
        return switch (label) {
            case "", "us-ascii", "utf-8" -> UTF_8;
            case "iso-8859-1", "windows-1252" -> Charset.forName("windows-1252");
            default -> All.BY_LABEL.getOrDefault(label, UTF_8);
        };
    }

    /** {@link Charset#forName} searches the class path anew for each unknown name, of which a message may have thousands. */
    private static final class All {
        static final Map<String, Charset> BY_LABEL = new HashMap<>();

        static {
            Charset.availableCharsets().forEach((name, charset) -> {
                BY_LABEL.put(name.toLowerCase(Locale.ROOT), charset);
                charset.aliases().forEach(alias -> BY_LABEL.put(alias.toLowerCase(Locale.ROOT), charset));
            });
        }
    }
}
