package org.jamesdnsbl.core.content.text;

/** Most of a text: ASCII words with no dot, colon, escape or tag, which can be no part of a host. */
final class PlainWords {
    private static final long TELLING = 1L << '.' | 1L << ':' | 1L << '&' | 1L << '%' | 1L << '<';

    private PlainWords() {}

    /** Where the first word begins that is not plain, or that the end of the characters cuts off. */
    static int end(char[] chars, int from, int to) {
        int end = from;
        for (int i = from; i < to; i++) {
            char c = chars[i];
            if (c >= 0x80 || (c < Long.SIZE && (TELLING >>> c & 1) != 0)) {
                break;
            }
            end = c == ' ' || c == '\n' ? i + 1 : end;
        }
        return end;
    }
}
