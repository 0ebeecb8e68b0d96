package org.jamesdnsbl.server.smtp;

import java.util.ArrayList;
import java.util.List;

/** Cuts a path into words and signs (RFC 822, 3.3). Blanks and comments are dropped, and quoting is undone. */
final class PathLexer {
    /** Unlike the others, {@code )]%!|} are no part of the grammar: they only need no blank to part two words. */
    private static final String SIGNS = "<>@.,;:)]%!|";

    /** @param sign 0 for a word */
    record Piece(char sign, String text) {
        boolean isWord() {
            return sign == 0;
        }

        boolean isOneOf(String signs) {
            return signs.indexOf(sign) >= 0;
        }
    }

    private final String path;
    private int at;

    private PathLexer(String path) {
        this.path = path;
    }

    static List<Piece> cut(String path) throws BadPathException {
        return new PathLexer(path).pieces();
    }

    private List<Piece> pieces() throws BadPathException {
        List<Piece> pieces = new ArrayList<>();
        while (at < path.length()) {
            char c = path.charAt(at);
            if (c == ' ' || c == '\t') {
                at++;
            } else if (c == '(') {
                skipComment();
            } else if (SIGNS.indexOf(c) >= 0) {
                pieces.add(new Piece(c, String.valueOf(c)));
                at++;
            } else {
                pieces.add(new Piece('\0', word(c)));
            }
        }
        return pieces;
    }

    private String word(char first) throws BadPathException {
        return switch (first) {
            case '"' -> enclosed('"');
            case '[' -> "[" + enclosed(']') + "]";
            default -> atom();
        };
    }

    private String enclosed(char closing) throws BadPathException {
        StringBuilder text = new StringBuilder();
        at++;
        while (at < path.length() && path.charAt(at) != closing) {
            text.append(next());
        }
        if (at == path.length()) {
            throw new BadPathException("a closing " + closing + " is missing");
        }
        at++;
        return text.toString();
    }

    private String atom() {
        StringBuilder text = new StringBuilder();
        while (at < path.length() && !endsAtom(path.charAt(at))) {
            text.append(next());
        }
        return text.toString();
    }

    private static boolean endsAtom(char c) {
        return !Character.isLetterOrDigit(c) && (SIGNS.indexOf(c) >= 0 || " \t\"([".indexOf(c) >= 0);
    }

    private void skipComment() {
        int depth = 0;
        do {
            char c = path.charAt(at);
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            next();
        } while (depth > 0 && at < path.length());
    }

    /** Reads past a backslash. A tab becomes a blank, since SMTP has no way to quote one. */
    private char next() {
        if (path.charAt(at) == '\\' && at + 1 < path.length()) {
            at++;
        }
        char c = path.charAt(at++);
        return c == '\t' ? ' ' : c;
    }
}
