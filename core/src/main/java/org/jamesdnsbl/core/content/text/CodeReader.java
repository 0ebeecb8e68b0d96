package org.jamesdnsbl.core.content.text;

/**
 * Reads a style sheet or a script. Beside whole URLs it finds {@code //host} and {@code data:}, but only at the start
 * of a string or of {@code url(}, since elsewhere two slashes begin a comment.
 */
final class CodeReader implements TextSink {
    private static final String DATA = "data:";
    private static final int NO_ESCAPE = -1;
    private static final int MAX_CSS_DIGITS = 6;

    private enum State {
        CODE,
        OPENED,
        AFTER_SLASH,
        IN_SCHEME,
        LINK,
        DATA_URL
    }

    private final boolean isCss;
    private final TextSink urls;
    private final TextSink link;
    private State state = State.CODE;
    private int matched;
    private int closer;

    /** The quote of the string that is open, or 0. */
    private int quote;

    private int escapeDigits = NO_ESCAPE;
    private int escapeValue;

    /** In a script, how many digits the escape has: two after x, four after u. */
    private int digitsWanted;

    CodeReader(boolean isCss, TextSink urls, TextSink link) {
        this.isCss = isCss;
        this.urls = urls;
        this.link = link;
    }

    @Override
    public void accept(int c) {
        if (escapeDigits != NO_ESCAPE) {
            inEscape(c);
        } else if (c == '\\') {
            escapeDigits = 0;
            escapeValue = 0;
            digitsWanted = isCss ? MAX_CSS_DIGITS : 0;
        } else {
            unescaped(c, false);
        }
    }

    @Override
    public int skip(char[] chars, int from, int to) {
        return state == State.CODE && escapeDigits == NO_ESCAPE ? urls.skip(chars, from, to) : from;
    }

    @Override
    public void end() {
        if (escapeDigits > 0) {
            endEscape();
        }
        if (state == State.LINK || state == State.DATA_URL) {
            link.end();
        }
        urls.end();
        state = State.CODE;
        escapeDigits = NO_ESCAPE;
        quote = 0;
    }

    private void inEscape(int c) {
        int digit = c < 0x80 && digitsWanted > 0 ? Character.digit(c, 16) : -1;
        if (digit >= 0) {
            escapeValue = escapeValue * 16 + digit;
            if (++escapeDigits == digitsWanted) {
                endEscape();
            }
        } else if (escapeDigits > 0) {
            endEscape();
            if (!isCss || c != ' ') {
                accept(c);
            }
        } else if (digitsWanted == 0 && (c == 'x' || c == 'u')) {
            digitsWanted = c == 'x' ? 2 : 4;
        } else {
            escapeDigits = NO_ESCAPE;
            // Before a letter the backslash stays: it is a line break in a script, or a slash as Windows writes it.
            if (Character.isLetterOrDigit(c)) {
                unescaped('\\', true);
            }
            unescaped(c, true);
        }
    }

    private void endEscape() {
        escapeDigits = NO_ESCAPE;
        boolean valid = Character.isValidCodePoint(escapeValue)
                && Character.getType(escapeValue) != Character.SURROGATE
                && escapeValue != Characters.SEAM;
        unescaped(valid ? escapeValue : Characters.REPLACEMENT, true);
    }

    private void unescaped(int c, boolean wasEscaped) {
        urls.accept(c);
        if (state != State.CODE && continuesLink(c)) {
            return;
        }
        state = State.CODE;
        if (c > '(') {
            return;
        }
        boolean isQuote = c == '"' || c == '\'';
        if (c == '\n' || (c == quote && !wasEscaped)) {
            quote = 0;
        } else if (isQuote || (isCss && c == '(')) {
            quote = quote == 0 && isQuote ? c : quote;
            closer = isQuote ? c : ')';
            matched = 0;
            state = State.OPENED;
        }
    }

    private boolean continuesLink(int c) {
        if (state == State.LINK || state == State.DATA_URL) {
            boolean ends = c == closer || c == '\n' || (state == State.LINK && (c <= ' ' || c == '<' || c == '>'));
            if (ends) {
                link.end();
            } else {
                link.accept(c);
            }
            return !ends;
        } else if (c == '/' && state == State.AFTER_SLASH) {
            begin("//", State.LINK);
        } else if (c == '/' && state == State.OPENED) {
            state = State.AFTER_SLASH;
        } else if (state != State.AFTER_SLASH && Character.toLowerCase(c) == DATA.charAt(matched)) {
            state = State.IN_SCHEME;
            if (++matched == DATA.length()) {
                begin(DATA, State.DATA_URL);
            }
        } else {
            return isCss && state == State.OPENED && c <= ' ';
        }
        return true;
    }

    private void begin(String start, State next) {
        link.write(start);
        state = next;
    }
}
