package org.jamesdnsbl.core.smtp;

import io.netty.buffer.ByteBuf;

/**
 * Turns a message into what follows the 354, a piece at a time (RFC 5321, 4.5.2). It leaves nothing that a lenient peer
 * could take for the final dot, and so what follows for commands: a bare LF becomes CRLF, and a dot that stands alone
 * behind a bare CR is doubled.
 */
final class DotStuffer {
    private static final byte[] LINE_END = {'\r', '\n'};
    private static final byte[] FINAL_DOT = {'.', '\r', '\n'};

    private byte beforeLast = '\r';
    private byte last = '\n';

    void append(byte[] piece, int length, ByteBuf wire) {
        int from = 0;
        if (length > 0 && last == '\n' && piece[0] == '.') {
            wire.writeByte('.');
        }
        for (int i = nextBreak(piece, 0, length); i < length; i = nextBreak(piece, i + 1, length)) {
            byte previous = at(piece, i - 1);
            boolean loneDot = previous == '.' && at(piece, i - 2) == '\r';
            boolean bareLf = piece[i] == '\n' && previous != '\r';
            if (loneDot || bareLf) {
                wire.writeBytes(piece, from, i - from);
                from = i;
                if (loneDot) {
                    wire.writeByte('.');
                }
                if (bareLf) {
                    wire.writeByte('\r');
                }
            }
            if (piece[i] == '\n' && i + 1 < length && piece[i + 1] == '.') {
                wire.writeBytes(piece, from, i + 1 - from).writeByte('.');
                from = i + 1;
            }
        }
        wire.writeBytes(piece, from, length - from);
        beforeLast = at(piece, length - 2);
        last = at(piece, length - 1);
    }

    private static int nextBreak(byte[] piece, int from, int length) {
        for (int i = from; i < length; i++) {
            if (piece[i] == '\r' || piece[i] == '\n') {
                return i;
            }
        }
        return length;
    }

    /** The two places before the piece hold the end of the piece before. */
    private byte at(byte[] piece, int index) {
        if (index >= 0) {
            return piece[index];
        }
        return index == -1 ? last : beforeLast;
    }

    void finish(ByteBuf wire) {
        if (last != '\n') {
            append(LINE_END, LINE_END.length, wire);
        }
        wire.writeBytes(FINAL_DOT);
    }
}
