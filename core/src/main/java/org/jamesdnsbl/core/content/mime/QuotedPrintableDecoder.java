package org.jamesdnsbl.core.content.mime;

import java.util.HexFormat;

/** Quoted-printable. A soft break may have blanks before its line end, and a stray {@code =} stays. */
final class QuotedPrintableDecoder extends ByteDecoder {
    private enum State {
        TEXT,
        AFTER_EQUALS,
        AFTER_DIGIT,
        AFTER_BLANKS
    }

    private State state = State.TEXT;

    /** The digit or the last blank after the {@code =}. A run of blanks reads the same as one. */
    private int held;

    QuotedPrintableDecoder(ByteSink next) {
        super(next);
    }

    @Override
    void decode(int octet) {
        if (state != State.TEXT && continuesEscape(octet)) {
            return;
        }
        giveBack();
        if (octet == '=') {
            state = State.AFTER_EQUALS;
        } else {
            emit(octet);
        }
    }

    @Override
    public void end() {
        if (state == State.AFTER_DIGIT) {
            giveBack();
        }
        super.end();
    }

    private boolean continuesEscape(int octet) {
        boolean digit = HexFormat.isHexDigit(octet);
        if (state == State.AFTER_DIGIT) {
            if (digit) {
                emit(HexFormat.fromHexDigit(held) << 4 | HexFormat.fromHexDigit(octet));
                state = State.TEXT;
            }
            return digit;
        }
        if (octet == '\n') {
            state = State.TEXT;
        } else if (octet == ' ' || octet == '\t' || octet == '\r') {
            state = State.AFTER_BLANKS;
        } else if (digit && state == State.AFTER_EQUALS) {
            state = State.AFTER_DIGIT;
        } else {
            return false;
        }
        held = octet;
        return true;
    }

    private void giveBack() {
        if (state != State.TEXT) {
            emit('=');
            if (state != State.AFTER_EQUALS) {
                emit(held);
            }
            state = State.TEXT;
        }
    }
}
