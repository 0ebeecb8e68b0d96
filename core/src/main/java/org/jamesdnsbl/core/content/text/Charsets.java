package org.jamesdnsbl.core.content.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Finds a charset by its label. */
public final class Charsets {
    private static final String ASCII_SAMPLE = "http://a-1.example/";

    private Charsets() {}

    /** UTF-8 stands in for ASCII and for a label that Java does not know. */
    public static Charset forLabel(String label) {
        String lowerCase = label.strip().toLowerCase(Locale.ROOT);
        return switch (lowerCase) {
            case "", "us-ascii", "utf-8" -> UTF_8;
            case "iso-8859-1", "windows-1252" -> Charset.forName("windows-1252");
            // Programs write these labels for the larger charsets that grew out of them.
            case "gb2312", "gbk" -> All.BY_LABEL.getOrDefault("gb18030", UTF_8);
            case "shift_jis", "shift-jis", "x-sjis" -> All.BY_LABEL.getOrDefault("windows-31j", UTF_8);
            case "euc-kr", "ks_c_5601-1987" -> All.BY_LABEL.getOrDefault("x-windows-949", UTF_8);
            default -> All.BY_LABEL.getOrDefault(lowerCase, UTF_8);
        };
    }

    /** By Windows' number for it. */
    public static Charset forCodePage(int number) {
        Charset charset = forLabel("windows-" + number);
        return extendsAscii(charset) ? charset : UTF_8;
    }

    /** Whether ASCII bytes mean the same in it. */
    public static boolean extendsAscii(Charset charset) {
        return charset.equals(UTF_8) || new String(ASCII_SAMPLE.getBytes(US_ASCII), charset).equals(ASCII_SAMPLE);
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
