package org.jamesdnsbl.server.postfix;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.support.TextDecoder;

/** The lines and lists that all of Postfix's files share. */
final class PostfixText {
    private static final long MAX_FILE_BYTES = 32 << 20;

    /** @param place file and line */
    record LogicalLine(String text, String place) {}

    private PostfixText() {}

    /** Without comments. A line that begins with a blank continues the one before it. */
    static List<LogicalLine> lines(Path file) throws IOException {
        if (Files.size(file) > MAX_FILE_BYTES || !Files.isRegularFile(file)) {
            throw new IOException("not a regular file of at most " + (MAX_FILE_BYTES >> 20) + " MB");
        }
        List<LogicalLine> lines = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        int number = 0;
        int start = 0;
        for (String line : TextDecoder.decode(Files.readAllBytes(file)).lines().toList()) {
            number++;
            if (line.isBlank() || line.strip().startsWith("#")) {
                continue;
            }
            if (!text.isEmpty() && !Character.isWhitespace(line.charAt(0))) {
                lines.add(new LogicalLine(text.toString().strip(), file + ":" + start));
                text.setLength(0);
            }
            start = text.isEmpty() ? number : start;
            text.append(' ').append(line.strip());
        }
        if (!text.isEmpty()) {
            lines.add(new LogicalLine(text.toString().strip(), file + ":" + start));
        }
        return lines;
    }

    /** Parted by commas and blanks, except inside braces. */
    static List<String> words(String list) {
        List<String> words = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i <= list.length(); i++) {
            char c = i < list.length() ? list.charAt(i) : ',';
            depth += c == '{' ? 1 : c == '}' ? -1 : 0;
            if (i == list.length() || (depth <= 0 && (c == ',' || Character.isWhitespace(c)))) {
                if (i > start) {
                    words.add(list.substring(start, i));
                }
                start = i + 1;
            }
        }
        return words;
    }

    static String withoutBraces(String text) {
        String bare = text.strip();
        return bare.startsWith("{") && bare.endsWith("}")
                ? bare.substring(1, bare.length() - 1).strip()
                : bare;
    }
}
