package org.jamesdnsbl.core.content.text;

/** Most of a text: ASCII words with no dot, colon, escape or tag, which can be no part of a host. */
final class PlainWords {
    private static final boolean[] TELLING = table(".:&%<", 0);

    /** What may end or escape something in markup or code. */
    private static final String ACTIVE_SIGNS = "\"'<>&%(:\\";

    private static final boolean[] ACTIVE = table(ACTIVE_SIGNS, ' ');
    private static final boolean[] ACTIVE_IN_A_PATH = table(ACTIVE_SIGNS, ' ' + 1);

    private PlainWords() {}

    /** Where the first word begins that is not plain, or that the end of the characters cuts off. */
    static int end(char[] chars, int from, int to) {
        int end = first(TELLING, chars, from, to);
        while (end > from && !isBlank(chars[end - 1])) {
            end--;
        }
        return end;
    }

    /** Where bare names do not count: the first character that is active, or that may be the colon of a scheme. */
    static int endOfInert(char[] chars, int from, int to, boolean blankIsActive) {
        boolean[] active = blankIsActive ? ACTIVE_IN_A_PATH : ACTIVE;
        int end = first(active, chars, from, to);
        while (end > from
                && end < to
                && chars[end] == ':'
                && (chars[end - 1] | ' ') != 'p'
                && (chars[end - 1] | ' ') != 's') {
            end = first(active, chars, end + 1, to);
        }
        return end;
    }

    private static int first(boolean[] wanted, char[] chars, int from, int to) {
        for (int i = from; i < to; i++) {
            if (chars[i] >= 0x80 || wanted[chars[i] & 0x7F]) {
                return i;
            }
        }
        return to;
    }

    private static boolean isBlank(char c) {
        return c == ' ' || c == '\n' || c == '\r' || c == '\t';
    }

    private static boolean[] table(String signs, int allBelow) {
        boolean[] table = new boolean[0x80];
        for (int c = 0; c < table.length; c++) {
            table[c] = c < allBelow || signs.indexOf(c) >= 0;
        }
        return table;
    }
}
