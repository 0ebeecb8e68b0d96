package org.jamesdnsbl.core.support;

import java.util.regex.Pattern;

/** A log line of {@code key=value} fields, in which no value can pose as another field. */
public final class LogLine {
    /** Quotes would not stop a search for {@code " outcome=delivered"} from finding this. */
    private static final Pattern LIKE_A_FIELD = Pattern.compile("( [a-z_]+)=");

    private final StringBuilder line = new StringBuilder(256);

    /** @param kind the first word, such as {@code decision} */
    public LogLine(String kind) {
        line.append(kind);
    }

    /** An empty value is left out. One with a blank or a quote is quoted. */
    public LogLine field(String key, String value) {
        if (value.isEmpty()) {
            return this;
        }
        String text = Printable.line(value);
        line.append(' ').append(key).append('=');
        if (text.indexOf(' ') < 0 && text.indexOf('"') < 0) {
            line.append(text);
        } else {
            String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"");
            line.append('"')
                    .append(
                            escaped.indexOf('=') < 0
                                    ? escaped
                                    : LIKE_A_FIELD.matcher(escaped).replaceAll("$1\\\\x3d"))
                    .append('"');
        }
        return this;
    }

    @Override
    public String toString() {
        return line.toString();
    }
}
