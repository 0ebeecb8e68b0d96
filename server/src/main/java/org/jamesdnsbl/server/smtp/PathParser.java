package org.jamesdnsbl.server.smtp;

import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.server.smtp.PathLexer.Piece;

/**
 * Finds the one mailbox in a path. Senders put there whatever a {@code From} field may hold, and Postfix takes it:
 * {@code <Ann Lee <@relay.example:ann @ example.org (home)>>} is {@code ann@example.org}.
 */
final class PathParser {
    private PathParser() {}

    static Address parse(String path) throws BadPathException {
        boolean bracketed = path.startsWith("<") && path.endsWith(">");
        List<Piece> pieces = PathLexer.cut(bracketed ? path.substring(1, path.length() - 1) : path);
        List<Piece> mailbox = withoutSourceRoute(withinBrackets(withoutGroup(pieces)));
        if (indexOf(pieces, "<") < 0) {
            requireOne(mailbox);
        }
        StringBuilder text = new StringBuilder();
        mailbox.forEach(piece -> text.append(piece.text()));
        return MailboxSpelling.of(text.toString());
    }

    /** Takes off {@code name: ... ;}, and the commas of a list of one. */
    private static List<Piece> withoutGroup(List<Piece> pieces) {
        int start = 0;
        int end = pieces.size();
        boolean group = false;
        while (end > 0 && pieces.get(end - 1).isOneOf(",;")) {
            group |= pieces.get(--end).sign() == ';';
        }
        int colon = indexOf(pieces, ":<@");
        if (group && colon >= 0 && pieces.get(colon).sign() == ':') {
            start = colon + 1;
        }
        while (start < end && pieces.get(start).isOneOf(",;")) {
            start++;
        }
        return pieces.subList(start, end);
    }

    /** What stands before the innermost bracket is a display name. */
    private static List<Piece> withinBrackets(List<Piece> pieces) throws BadPathException {
        int end = pieces.size();
        while (end > 0 && pieces.get(end - 1).sign() == '>') {
            end--;
        }
        int start = end;
        while (start > 0 && pieces.get(start - 1).sign() != '<') {
            start--;
        }
        if (indexOf(pieces.subList(0, end), ">") >= 0) {
            throw new BadPathException("something follows the closing >");
        } else if (start > 0 && end == pieces.size()) {
            throw new BadPathException("a closing > is missing");
        }
        return pieces.subList(start, end);
    }

    /** RFC 5321, 4.1.1.3. */
    private static List<Piece> withoutSourceRoute(List<Piece> pieces) {
        boolean routed = !pieces.isEmpty() && pieces.get(0).sign() == '@';
        return routed ? pieces.subList(indexOf(pieces, ":") + 1, pieces.size()) : pieces;
    }

    /** Without inner brackets, two words could be two addresses, or a name and an address. */
    private static void requireOne(List<Piece> pieces) throws BadPathException {
        boolean afterWord = false;
        for (Piece piece : pieces) {
            if (piece.isOneOf(",;") || (afterWord && piece.isWord())) {
                throw new BadPathException("expected one address; a blank or comma in it needs quotes");
            }
            afterWord = piece.isWord();
        }
    }

    private static int indexOf(List<Piece> pieces, String signs) {
        for (int i = 0; i < pieces.size(); i++) {
            if (pieces.get(i).isOneOf(signs)) {
                return i;
            }
        }
        return -1;
    }
}
