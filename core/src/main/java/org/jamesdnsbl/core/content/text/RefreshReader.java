package org.jamesdnsbl.core.content.text;

/** Reads the {@code content} of a {@code meta}, in which {@code 0; url=//host} is a link. */
final class RefreshReader implements TextSink {
    private static final String LABEL = "url=";

    private enum State {
        START,
        DELAY,
        LABEL,
        BEFORE_LINK,
        LINK,
        OTHER
    }

    private final TextSink urls;
    private final TextSink link;
    private State state = State.START;
    private int matched;
    private int quote;

    RefreshReader(TextSink urls, TextSink link) {
        this.urls = urls;
        this.link = link;
    }

    @Override
    public void accept(int c) {
        if (state == State.LINK && c != quote) {
            link.accept(c);
            return;
        }
        urls.accept(c);
        if (state == State.LINK) {
            link.end();
            state = State.OTHER;
        } else if (c > ' ' && state != State.OTHER) {
            state = after(c);
            if (state == State.LINK) {
                link.accept(c);
            }
        }
    }

    @Override
    public void end() {
        if (state == State.LINK) {
            link.end();
        }
        urls.end();
        state = State.START;
        matched = 0;
        quote = 0;
    }

    private State after(int c) {
        boolean inDelay = (c >= '0' && c <= '9') || c == '.';
        if (state == State.START) {
            return inDelay ? State.DELAY : State.OTHER;
        } else if (state == State.DELAY && (inDelay || c == ';' || c == ',')) {
            return State.DELAY;
        } else if (state != State.LABEL && quote == 0 && (c == '"' || c == '\'')) {
            quote = c;
            return state;
        } else if (state == State.BEFORE_LINK || (state == State.DELAY && (c == '/' || c == '\\'))) {
            return State.LINK;
        } else if (Character.toLowerCase(c) != LABEL.charAt(matched)) {
            return State.OTHER;
        }
        return ++matched == LABEL.length() ? State.BEFORE_LINK : State.LABEL;
    }
}
