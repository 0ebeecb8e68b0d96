package org.jamesdnsbl.core.content.text;

/** Reads {@code srcset} or {@code ping}: links with blanks between them, and perhaps a size and a comma after each. */
final class LinkListReader implements TextSink {
    private final TextSink link;
    private boolean inWord;

    /** Only after a size does a comma part two links. Within a link it is a character like any other. */
    private boolean atLink = true;

    private int last;

    LinkListReader(TextSink link) {
        this.link = link;
    }

    @Override
    public void accept(int c) {
        if (c > ' ' && (c != ',' || (atLink && inWord))) {
            link.accept(c);
            inWord = true;
        } else if (inWord || c == ',') {
            link.end();
            inWord = false;
            atLink = c == ',' || last == ',';
        }
        last = c;
    }

    @Override
    public void end() {
        link.end();
        inWord = false;
        atLink = true;
    }
}
