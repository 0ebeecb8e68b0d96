package org.jamesdnsbl.core.content.text;

/** Takes a text one code point at a time. */
public interface TextSink {
    void accept(int codePoint);

    /** The text is over: what was held back is passed on, and the sink is ready for another. */
    void end();

    /** Whether nothing is held back or open, so that {@link PlainWords} would have no effect. */
    default boolean isAtRest() {
        return false;
    }

    /** Takes the first characters of the array, to the same effect as one by one. */
    default void accept(char[] chars, int length) {
        int i = 0;
        while (i < length) {
            int c = chars[i] < Character.MIN_SURROGATE ? chars[i] : Character.codePointAt(chars, i, length);
            accept(c);
            i += Character.charCount(c);
            if (c <= ' ' && isAtRest()) {
                i = PlainWords.end(chars, i, length);
            }
        }
    }

    /** Reads plain text. */
    static TextSink plain(Findings findings) {
        return new EntityDecoder(new PercentDecoder(HostFinder.forProse(findings)), false);
    }

    /** Reads an HTML document or fragment. */
    static TextSink html(Findings findings) {
        return new HtmlReader(findings);
    }
}
