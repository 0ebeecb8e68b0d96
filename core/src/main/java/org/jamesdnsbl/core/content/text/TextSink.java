package org.jamesdnsbl.core.content.text;

/** Takes a text one code point at a time. */
public interface TextSink {
    void accept(int codePoint);

    /** The text is over: what was held back is passed on, and the sink is ready for another. */
    void end();

    /** Reads plain text. */
    static TextSink plain(Findings findings) {
        return new EntityDecoder(new PercentDecoder(HostFinder.forProse(findings)), false);
    }

    /** Reads an HTML document or fragment. */
    static TextSink html(Findings findings) {
        return new HtmlReader(findings);
    }
}
