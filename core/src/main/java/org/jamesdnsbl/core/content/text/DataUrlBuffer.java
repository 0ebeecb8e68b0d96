package org.jamesdnsbl.core.content.text;

import java.util.regex.Pattern;

/** Collects what follows {@code data:}, unless it is a picture, a sound or a font. */
final class DataUrlBuffer implements TextSink {
    static final int MAX_LENGTH = 1 << 20;

    private static final Pattern NO_PAGE = Pattern.compile(
            " *(?:image/(?!svg)|audio/|video/|font/|application/(?:x-)?font)", Pattern.CASE_INSENSITIVE);

    private final Findings findings;
    private final StringBuilder url = new StringBuilder();
    private boolean inContent;
    private boolean unwanted;

    DataUrlBuffer(Findings findings) {
        this.findings = findings;
    }

    @Override
    public void accept(int c) {
        if (c == ',' && !inContent) {
            inContent = true;
            unwanted = NO_PAGE.matcher(url).lookingAt();
        }
        if (!unwanted && url.length() < MAX_LENGTH) {
            url.appendCodePoint(c);
        }
    }

    @Override
    public void end() {
        if (inContent && !unwanted) {
            findings.dataUrl(url.toString(), url.length() < MAX_LENGTH);
        }
        url.setLength(0);
        inContent = false;
        unwanted = false;
    }
}
