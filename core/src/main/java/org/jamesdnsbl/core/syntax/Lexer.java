package org.jamesdnsbl.core.syntax;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Token.Kind;
import org.jspecify.annotations.Nullable;

/** Cuts one file into tokens. A string has no escapes, so a regex's backslashes mean what they say. */
final class Lexer {
    static final int MAX_WORD_LENGTH = 4096;
    private static final int END = -1;
    private static final int DOS_END_OF_FILE = 0x1A;
    private static final String CURLY_QUOTES = "\u201C\u201D\u201E";

    private final String file;
    private final Reader reader;
    private final char[] buffer = new char[2048];
    private final StringBuilder text = new StringBuilder();
    private int buffered;
    private int taken;
    private int current;
    private int following;
    private int line = 1;
    private int column = 1;
    private @Nullable Token peeked;

    Lexer(String file, Reader reader) {
        this.file = file;
        this.reader = reader;
        current = read();
        following = read();
    }

    Token peek() {
        if (peeked == null) {
            peeked = scan();
        }
        return peeked;
    }

    Token next() {
        Token token = peek();
        peeked = null;
        return token;
    }

    /** Takes the next token if it is of this kind. */
    boolean skip(Kind kind) {
        boolean present = peek().kind() == kind;
        if (present) {
            next();
        }
        return present;
    }

    Token expect(Kind kind, String expected) {
        Token token = next();
        if (token.kind() != kind) {
            throw token.unexpected(expected);
        }
        return token;
    }

    private Token scan() {
        skipBlanksAndComments();
        Position start = position();
        return switch (current) {
            case END -> new Token(Kind.END, new Word("", false, start));
            case '{' -> mark(Kind.OPEN, "{", start);
            case '}' -> mark(Kind.CLOSE, "}", start);
            case ';' -> mark(Kind.SEMICOLON, ";", start);
            case '"' -> new Token(Kind.WORD, string(start));
            default -> new Token(Kind.WORD, word(start));
        };
    }

    private void skipBlanksAndComments() {
        boolean inComment = false;
        while (current != END && (inComment || isBlank(current) || atComment())) {
            inComment = (inComment || atComment()) && !isLineEnd(current);
            advance();
        }
    }

    private Token mark(Kind kind, String mark, Position start) {
        advance();
        return new Token(kind, new Word(mark, false, start));
    }

    private Word string(Position start) {
        text.setLength(0);
        advance();
        while (current != '"') {
            if (current == END || isLineEnd(current)) {
                throw Mistakes.at(start, "a string that is not closed", "a second \" on the same line");
            }
            keep(start);
        }
        advance();
        return new Word(text.toString(), true, start);
    }

    private Word word(Position start) {
        if (CURLY_QUOTES.indexOf(current) >= 0) {
            throw Mistakes.at(start, "a curly quotation mark", "a straight one (\")");
        }
        text.setLength(0);
        String run = ordinaryRun();
        if (!atWordEnd()) {
            text.append(run);
            while (!atWordEnd()) {
                keep(start);
            }
            run = text.toString();
        }
        return new Word(run, false, start);
    }

    /** Takes characters that need no thought straight from the buffer. Most words end there. */
    private String ordinaryRun() {
        int from = taken - 2;
        if (from < 0 || following == END) {
            return "";
        }
        int to = from;
        while (to < buffered && isOrdinary(buffer[to])) {
            to++;
        }
        String run = new String(buffer, from, to - from);
        column += run.length();
        taken = to;
        current = read();
        following = read();
        return run;
    }

    private static boolean isOrdinary(char c) {
        return c > '#' && c < '{' && c != ';' && c != '/';
    }

    private boolean atWordEnd() {
        return current == END || endsWord(current) || atComment();
    }

    private void keep(Position start) {
        if (current != '\t' && Character.isISOControl(current)) {
            throw Mistakes.at(
                    position(),
                    "the control character U+%04X".formatted(current),
                    "text in UTF-8, Windows-1252, or UTF-16 with a byte-order mark");
        }
        if (text.length() == MAX_WORD_LENGTH) {
            throw Mistakes.at(start, "a very long word", "at most " + MAX_WORD_LENGTH + " characters");
        }
        text.append((char) current);
        advance();
    }

    private boolean atComment() {
        return current == '#' || (current == '/' && following == '/');
    }

    /** Whether this text, written without quotes, is read back as the same one word. */
    static boolean isPlainWord(String text) {
        return !text.isEmpty()
                && CURLY_QUOTES.indexOf(text.charAt(0)) < 0
                && !text.contains("//")
                && text.chars().noneMatch(c -> endsWord(c) || c == '#');
    }

    private static boolean endsWord(int c) {
        return c == '{' || c == '}' || c == ';' || c == '"' || isBlank(c);
    }

    /** Includes what editors and web pages leave behind unseen: no-break and zero-width spaces, byte-order marks. */
    static boolean isBlank(int c) {
        if (c >= ' ' && c < 0x7F) {
            return c == ' ';
        }
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || isLineEnd(c)
                || c == '\u200B'
                || c == '\uFEFF'
                || c == DOS_END_OF_FILE;
    }

    static boolean isLineEnd(int c) {
        return c == '\n' || c == '\r' || c == '\u0085' || c == '\u2028' || c == '\u2029';
    }

    private Position position() {
        return new Position(file, line, column);
    }

    private void advance() {
        if (isLineEnd(current) && !(current == '\r' && following == '\n')) {
            line++;
            column = 1;
        } else if (!Character.isLowSurrogate((char) current)) {
            column++;
        }
        current = following;
        following = read();
    }

    private int read() {
        if (taken == buffered) {
            try {
                buffered = Math.max(reader.read(buffer), 0);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            taken = 0;
        }
        return taken < buffered ? buffer[taken++] : END;
    }
}
