package org.jamesdnsbl.core.content.text;

/** Most of a text: ASCII words with no dot, colon, escape or tag, which can be no part of a host. */
final class PlainWords {
    private static final long TELLING = 1L << '.' | 1L << ':' | 1L << '&' | 1L << '%' | 1L << '<';

    /** What may end or escape something in markup or code. */
    private static final long ACTIVE =
            (1L << ' ') - 1 | 1L << '"' | 1L << '\'' | 1L << '<' | 1L << '>' | 1L << '&' | 1L << '%' | 1L << '(';

    private PlainWords() {}

    /** Where bare names do not count: the first character that is active, or that may be the colon of a scheme. */
    static int endOfInert(char[] chars, int from, int to, boolean blankIsActive) {
        long active = ACTIVE | 1L << ':' | (blankIsActive ? 1L << ' ' : 0);
        for (int i = from; i < to; i++) {
            char c = chars[i];
            if (c < Long.SIZE ? (active >>> c & 1) != 0 : c >= 0x80 || c == '\\') {
                boolean afterOtherWord =
                        c == ':' && i > from && (chars[i - 1] | ' ') != 'p' && (chars[i - 1] | ' ') != 's';
                if (!afterOtherWord) {
                    return i;
                }
            }
        }
        return to;
    }

    /** Where the first word begins that is not plain, or that the end of the characters cuts off. */
    static int end(char[] chars, int from, int to) {
        int end = from;
        for (int i = from; i < to; i++) {
            char c = chars[i];
            if (c >= 0x80 || (c < Long.SIZE && (TELLING >>> c & 1) != 0)) {
                break;
            }
            end = c == ' ' || c == '\n' || c == '\r' || c == '\t' ? i + 1 : end;
        }
        return end;
    }
}
