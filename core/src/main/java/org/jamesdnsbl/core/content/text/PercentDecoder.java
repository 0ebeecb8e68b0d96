package org.jamesdnsbl.core.content.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;

/** Decodes percent escapes as UTF-8, escaped escapes too. What is not valid stays as it was written. */
final class PercentDecoder implements TextSink {
    private static final int NONE = -1;

    private final UnescapedSink next;
    private final byte[] sequence = new byte[4];
    private int sequenceLength;

    /** How often the octet being read is escaped; 0 outside an escape. */
    private int escapes;

    private int firstDigit = NONE;

    PercentDecoder(UnescapedSink next) {
        this.next = next;
    }

    @Override
    public void accept(int c) {
        if (escapes > 0 && HexFormat.isHexDigit(c)) {
            digit(c);
            return;
        }
        if (escapes > 0 || (sequenceLength > 0 && c != '%')) {
            giveBack();
        }
        if (c == '%') {
            escapes = 1;
        } else {
            next.accept(c, 0);
        }
    }

    @Override
    public boolean isAtRest() {
        return escapes == 0 && sequenceLength == 0 && next.isAtRest();
    }

    @Override
    public int skip(char[] chars, int from, int to) {
        return escapes == 0 && sequenceLength == 0 ? next.skipPlain(chars, from, to) : from;
    }

    @Override
    public void end() {
        giveBack();
        next.end();
    }

    private void digit(int c) {
        if (firstDigit == NONE) {
            firstDigit = c;
            return;
        }
        int octet = HexFormat.fromHexDigit(firstDigit) << 4 | HexFormat.fromHexDigit(c);
        firstDigit = NONE;
        if (octet == '%') {
            escapes++;
        } else {
            octet(octet);
            escapes = 0;
        }
    }

    private void octet(int octet) {
        boolean continuation = (octet & 0xC0) == 0x80;
        if (!continuation) {
            giveBackSequence();
        }
        if (octet < 0x80) {
            next.accept(octet, escapes);
            return;
        }
        sequence[sequenceLength++] = (byte) octet;
        // The first octet begins with as many ones as the sequence has octets.
        int wanted = Integer.numberOfLeadingZeros(~sequence[0] << 24);
        if (wanted < 2 || wanted > sequence.length) {
            giveBackSequence();
        } else if (sequenceLength == wanted) {
            next.accept(new String(sequence, 0, wanted, UTF_8).codePointAt(0), escapes);
            sequenceLength = 0;
        }
    }

    private void giveBack() {
        giveBackSequence();
        if (escapes > 0) {
            next.accept('%', escapes - 1);
        }
        if (firstDigit != NONE) {
            next.accept(firstDigit, 0);
        }
        escapes = 0;
        firstDigit = NONE;
    }

    private void giveBackSequence() {
        for (int i = 0; i < sequenceLength; i++) {
            next.accept('%', 0);
            next.accept(HexFormat.of().toHighHexDigit(sequence[i]), 0);
            next.accept(HexFormat.of().toLowHexDigit(sequence[i]), 0);
        }
        sequenceLength = 0;
    }
}
