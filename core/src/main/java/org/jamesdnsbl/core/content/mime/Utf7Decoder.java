package org.jamesdnsbl.core.content.mime;

import org.jamesdnsbl.core.content.text.TextSink;

/** UTF-7 (RFC 2152), which mail clients read and Java does not. */
final class Utf7Decoder implements TextSink {
    private enum State {
        DIRECT,
        AFTER_PLUS,
        BASE64
    }

    private final TextSink next;
    private State state = State.DIRECT;
    private int bits;
    private int bitCount;
    private char highSurrogate;

    Utf7Decoder(TextSink next) {
        this.next = next;
    }

    @Override
    public void accept(int c) {
        if (state == State.DIRECT && c == '+') {
            state = State.AFTER_PLUS;
            bitCount = 0;
        } else if (state == State.DIRECT) {
            next.accept(c);
        } else if (Base64Decoder.value(c) >= 0) {
            state = State.BASE64;
            sixBits(Base64Decoder.value(c));
        } else {
            if (state == State.AFTER_PLUS) {
                next.accept('+');
            }
            if (c != '-') {
                next.accept(c);
            }
            state = State.DIRECT;
        }
    }

    @Override
    public void end() {
        state = State.DIRECT;
        next.end();
    }

    private void sixBits(int value) {
        bits = bits << 6 | value;
        bitCount += 6;
        if (bitCount < Character.SIZE) {
            return;
        }
        bitCount -= Character.SIZE;
        char unit = (char) (bits >> bitCount);
        if (Character.isSurrogatePair(highSurrogate, unit)) {
            next.accept(Character.toCodePoint(highSurrogate, unit));
        } else if (!Character.isSurrogate(unit)) {
            next.accept(unit);
        }
        highSurrogate = unit;
    }
}
