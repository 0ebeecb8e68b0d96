package org.jamesdnsbl.core.support;

/** Makes other people's text safe for a reply, a header or the log. */
public final class Printable {
    /** Leaves room for the codes in a reply line of 512 bytes (RFC 5321, 4.5.3.1.5). */
    public static final int MAX_LENGTH = 480;

    private Printable() {}

    /** Printable ASCII on one line: control characters become blanks, anything else {@code ?}. */
    public static String line(String text) {
        int clean = 0;
        while (clean < text.length() && text.charAt(clean) >= ' ' && text.charAt(clean) <= '~') {
            clean++;
        }
        return clean == text.length() && clean <= MAX_LENGTH ? text.trim() : cleaned(text);
    }

    private static String cleaned(String text) {
        char[] chars = text.substring(0, Math.min(text.length(), MAX_LENGTH)).toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] < ' ') {
                chars[i] = ' ';
            } else if (chars[i] > '~') {
                chars[i] = '?';
            }
        }
        return new String(chars).strip();
    }

    /** Fills each {@code %s} of a configured message in turn. Values are never read as a format themselves. */
    public static String fill(String message, String... values) {
        StringBuilder filled = new StringBuilder();
        int from = 0;
        for (String value : values) {
            int slot = message.indexOf("%s", from);
            if (slot < 0) {
                break;
            }
            filled.append(message, from, slot).append(value);
            from = slot + 2;
        }
        return line(filled.append(message, from, message.length()).toString());
    }
}
