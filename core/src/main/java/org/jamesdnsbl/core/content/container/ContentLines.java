package org.jamesdnsbl.core.content.container;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Unfolds and splits the lines of a calendar or a card: {@code group.NAME;PARAMETER="value":value}. */
final class ContentLines {
    private static final int MAX_PARAMETERS = 100;
    private static final Pattern NAME = Pattern.compile("(?:item\\d++\\.)?([A-Za-z][\\w-]*+)(?=;|:(?!//))");
    private static final Pattern PARAMETER = Pattern.compile(";([^=;:\"]*+)(?:=(?:\"([^\"]*+)\")?([^;:]*+))?");
    private static final Pattern QUOTED_PRINTABLE = Pattern.compile("(?i)[^:]{0,300}?QUOTED-PRINTABLE");

    /**
     * @param name upper-case; empty for a line that is no property, which is then all value
     * @param parameters by upper-case name. vCard 2.1 may give a value alone, which then stands as a name
     */
    record Line(String name, Map<String, String> parameters, String value) {
        String parameter(String key) {
            return parameters.getOrDefault(key, "");
        }

        boolean isBase64() {
            return hasEncoding("BASE64") || parameter("ENCODING").equalsIgnoreCase("B");
        }

        boolean isQuotedPrintable() {
            return hasEncoding("QUOTED-PRINTABLE");
        }

        private boolean hasEncoding(String encoding) {
            return parameters.containsKey(encoding) || parameter("ENCODING").equalsIgnoreCase(encoding);
        }
    }

    private final String text;
    private int position;

    ContentLines(String text) {
        this.text = text;
    }

    /** Null at the end. */
    @Nullable
    Line next() {
        return position < text.length() ? split(unfolded()) : null;
    }

    private String unfolded() {
        StringBuilder line = new StringBuilder();
        Boolean hasSoftBreaks = null;
        while (position < text.length()) {
            int start = position;
            while (position < text.length() && text.charAt(position) != '\r' && text.charAt(position) != '\n') {
                position++;
            }
            line.append(text, start, position);
            boolean endsInEquals = position > start && text.charAt(position - 1) == '=';
            // A line break that was converted twice has an empty line before the fold.
            while (position < text.length() && (text.charAt(position) == '\r' || text.charAt(position) == '\n')) {
                position++;
            }
            if (endsInEquals && hasSoftBreaks == null) {
                hasSoftBreaks = QUOTED_PRINTABLE.matcher(line).lookingAt();
            }
            if (endsInEquals && Boolean.TRUE.equals(hasSoftBreaks)) {
                line.setLength(line.length() - 1);
            } else if (text.startsWith(" ", position) || text.startsWith("\t", position)) {
                position++;
            } else {
                break;
            }
        }
        return line.toString();
    }

    private static Line split(String line) {
        Matcher name = NAME.matcher(line);
        if (name.lookingAt()) {
            Map<String, String> parameters = new LinkedHashMap<>();
            Matcher parameter = PARAMETER.matcher(line);
            int at = name.end();
            while (parameters.size() < MAX_PARAMETERS
                    && parameter.region(at, line.length()).lookingAt()) {
                String value = parameter.group(2) != null ? parameter.group(2) : parameter.group(3);
                parameters.putIfAbsent(upper(parameter.group(1)), value == null ? "" : value);
                at = parameter.end();
            }
            if (line.startsWith(":", at) && !line.startsWith("://", at)) {
                return new Line(upper(name.group(1)), parameters, line.substring(at + 1));
            }
        }
        return new Line("", Map.of(), line);
    }

    private static String upper(String text) {
        return text.strip().toUpperCase(Locale.ROOT);
    }
}
