package org.jamesdnsbl.core.content.text;

/** Takes a text whose percent escapes are decoded. */
interface UnescapedSink {
    /**
     * @param escapes 0 for {@code /}, 1 for {@code %2F}, 2 for {@code %252F}. An escaped slash ends the host of a URL
     *     that is itself escaped, as in a redirector's query, and of no other
     */
    void accept(int codePoint, int escapes);

    void end();

    /** As {@link TextSink#skip}. */
    default int skipPlain(char[] chars, int from, int to) {
        return from;
    }

    /** As {@link TextSink#isAtRest}. */
    default boolean isAtRest() {
        return false;
    }
}
