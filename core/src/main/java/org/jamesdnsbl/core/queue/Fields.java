package org.jamesdnsbl.core.queue;

import java.util.ArrayList;
import java.util.List;

/** Any list of strings as one string, each behind its length: {@code 3:ann0:5:a:b:c}. Nothing needs escaping. */
public final class Fields {
    private Fields() {}

    public static String join(List<String> fields) {
        StringBuilder text = new StringBuilder();
        for (String field : fields) {
            text.append(field.length()).append(':').append(field);
        }
        return text.toString();
    }

    /** @throws IllegalArgumentException if {@link #join} did not write the text */
    public static List<String> split(String text) {
        List<String> fields = new ArrayList<>();
        int at = 0;
        while (at < text.length()) {
            int colon = text.indexOf(':', at);
            int length = colon < 0 ? -1 : Integer.parseInt(text, at, colon, 10);
            if (length < 0 || length > text.length() - colon - 1) {
                throw new IllegalArgumentException("a stored envelope is damaged");
            }
            at = colon + 1 + length;
            fields.add(text.substring(colon + 1, at));
        }
        return fields;
    }
}
