package org.jamesdnsbl.core.content.wrappers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;

/** Targets in base64 of either alphabet, alone or within other data such as JSON. */
final class Base64Targets {
    private static final int BLOCK = 4;

    /** That of {@code www.a.de}. */
    private static final int SHORTEST = 11;

    /**
     * What a target's start becomes, by where it falls in a block of three bytes.
     *
     * @param lead stands in for what comes before the text in its block of four characters
     * @param bytesBefore of that block, before the target
     */
    private record Mark(String text, String lead, int bytesBefore, String missingScheme) {}

    private static final List<Mark> MARKS = List.of(
            new Mark("aHR0c", "", 0, ""),
            new Mark("h0dH", "AG", 1, ""),
            new Mark("odHRw", "AAB", 2, ""),
            new Mark("d3d3L", "", 0, "http://"));

    private Base64Targets() {}

    static void find(String path, Consumer<String> targets) {
        if (path.length() < SHORTEST) {
            return;
        }
        for (Mark mark : MARKS) {
            int at = path.indexOf(mark.text());
            while (at >= 0) {
                int end = end(path, at, mark.lead().length());
                targets.accept(mark.missingScheme() + decode(mark.lead() + path.substring(at, end), mark));
                at = path.indexOf(mark.text(), end);
            }
        }
    }

    /** In encoded ASCII only a block's last character can be a sign, so elsewhere one belongs to the wrapper. */
    private static int end(String path, int start, int offset) {
        int end = start;
        while (end < path.length()) {
            char c = path.charAt(end);
            boolean plain = c < 0x80 && Character.isLetterOrDigit(c);
            if (!plain && !((end - start + offset) % BLOCK == BLOCK - 1 && "+/-_".indexOf(c) >= 0)) {
                break;
            }
            end++;
        }
        return end;
    }

    private static String decode(String encoded, Mark mark) {
        String whole = encoded.length() % BLOCK == 1 ? encoded.substring(0, encoded.length() - 1) : encoded;
        byte[] bytes = Base64.getDecoder().decode(whole.replace('-', '+').replace('_', '/'));
        return new String(bytes, mark.bytesBefore(), bytes.length - mark.bytesBefore(), UTF_8);
    }
}
