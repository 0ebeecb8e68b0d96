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

    /**
     * Takes as many characters at once as it can, to the same effect as one by one, and returns where it stopped. It
     * takes none that {@link PlainWords} stops at, so a sink that is between escapes may pass the call on.
     *
     * @param from after the character that it took last
     */
    default int skip(char[] chars, int from, int to) {
        return chars[from - 1] <= ' ' && isAtRest() ? PlainWords.end(chars, from, to) : from;
    }

    /** Takes the first characters of the array, to the same effect as one by one. */
    default void accept(char[] chars, int length) {
        int i = 0;
        while (i < length) {
            int c = chars[i] < Character.MIN_SURROGATE ? chars[i] : Character.codePointAt(chars, i, length);
            accept(c);
            i += Character.charCount(c);
            if (c < 0x80) {
                i = skip(chars, i, length);
            }
        }
    }

    /** Takes the characters, and waits for more. */
    default void write(String text) {
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            accept(c);
            i += Character.charCount(c);
        }
    }

    /** Takes a whole text. */
    default void read(String text) {
        write(text);
        end();
    }

    /** Reads a text in which only http and https URLs count. */
    static TextSink urls(Findings findings) {
        return new EntityDecoder(new PercentDecoder(HostFinder.forMarkup(findings)), false);
    }

    /** Reads one link, as an {@code href} would hold it. */
    static TextSink link(Findings findings) {
        return new LinkReader(findings);
    }

    /** Reads plain text. */
    static TextSink plain(Findings findings) {
        return new EntityDecoder(new PercentDecoder(HostFinder.forProse(findings)), false);
    }

    /** Reads an HTML document or fragment. */
    static TextSink html(Findings findings) {
        return new HtmlReader(findings, 0, true);
    }
}
