package org.jamesdnsbl.core.smtp;

import java.io.ByteArrayOutputStream;

/** Turns a message into what follows the 354, a piece at a time (RFC 5321, 4.5.2). */
final class DotStuffer {
    private static final byte[] LINE_END = {'\r', '\n'};
    private static final byte[] FINAL_DOT = {'.', '\r', '\n'};

    private byte beforeLast = '\r';
    private byte last = '\n';

    /** A dot after a bare LF is doubled too: a lenient peer would else take what follows for commands. */
    void append(byte[] piece, int length, ByteArrayOutputStream wire) {
        int from = 0;
        for (int i = 0; i < length; i++) {
            if (piece[i] == '.' && (i == 0 ? last : piece[i - 1]) == '\n') {
                wire.write(piece, from, i - from);
                wire.write('.');
                from = i;
            }
        }
        for (int i = Math.max(0, length - 2); i < length; i++) {
            beforeLast = last;
            last = piece[i];
        }
        wire.write(piece, from, length - from);
    }

    void finish(ByteArrayOutputStream wire) {
        if (beforeLast != '\r' || last != '\n') {
            wire.writeBytes(LINE_END);
        }
        wire.writeBytes(FINAL_DOT);
    }
}
