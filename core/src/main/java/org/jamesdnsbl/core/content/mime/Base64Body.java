package org.jamesdnsbl.core.content.mime;

/** A base64 body, to which a mailing list may have added a footer in plain text. */
final class Base64Body extends LineReader {
    private final ByteSink decoder;
    private final ByteSink plainLines;

    /** Once a line has shown itself to be plain, so is the rest of it. */
    private boolean plain;

    Base64Body(ByteSink decoder, ByteSink plainLines) {
        this.decoder = decoder;
        this.plainLines = plainLines;
    }

    @Override
    void line(byte[] bytes, int from, int to) {
        plain = false;
        restOfLine(bytes, from, to);
    }

    @Override
    void restOfLine(byte[] bytes, int from, int to) {
        // Every host has a dot or a scheme, and base64 has neither. Clients decode the line all the same.
        for (int i = from; i < to && !plain; i++) {
            plain = bytes[i] == '.' || bytes[i] == ':';
        }
        if (plain) {
            plainLines.write(bytes, from, to);
        }
        decoder.write(bytes, from, to);
    }

    @Override
    void endOfLines() {
        decoder.end();
        plainLines.end();
    }
}
