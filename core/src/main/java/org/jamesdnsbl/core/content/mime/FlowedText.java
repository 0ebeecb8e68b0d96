package org.jamesdnsbl.core.content.mime;

import org.jamesdnsbl.core.content.text.TextSink;

/** Joins the lines of {@code format=flowed; delsp=yes} text: a space and a line break stand for nothing (RFC 3676). */
final class FlowedText implements TextSink {
    private final TextSink next;
    private boolean holdsSpace;

    /** The next line may begin with quote marks and a stuffed space, which are no part of the text either. */
    private boolean afterSoftBreak;

    FlowedText(TextSink next) {
        this.next = next;
    }

    @Override
    public void accept(int c) {
        if (holdsSpace && (c == '\r' || c == '\n')) {
            holdsSpace = c == '\r';
            afterSoftBreak = true;
            return;
        }
        if (afterSoftBreak && (c == '>' || c == ' ')) {
            afterSoftBreak = c == '>';
            return;
        }
        afterSoftBreak = false;
        if (holdsSpace) {
            next.accept(' ');
        }
        holdsSpace = c == ' ';
        if (!holdsSpace) {
            next.accept(c);
        }
    }

    @Override
    public void end() {
        holdsSpace = false;
        afterSoftBreak = false;
        next.end();
    }
}
