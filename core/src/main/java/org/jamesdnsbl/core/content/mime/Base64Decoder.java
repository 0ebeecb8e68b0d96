package org.jamesdnsbl.core.content.mime;

/** Base64 as mail clients read it: foreign characters are skipped, and padding ends a block but not the text. */
final class Base64Decoder extends ByteDecoder {
    private static final byte[] VALUES = values();

    private int bits;
    private int bitCount;

    Base64Decoder(ByteSink next) {
        super(next);
    }

    /** The six bits that the character stands for, or -1. */
    static int value(int c) {
        return c < VALUES.length ? VALUES[c] : -1;
    }

    @Override
    void decode(int octet) {
        int value = value(octet);
        if (value >= 0) {
            bits = bits << 6 | value;
            bitCount += 6;
            if (bitCount >= Byte.SIZE) {
                bitCount -= Byte.SIZE;
                emit(bits >> bitCount);
            }
        } else if (octet == '=' && bitCount != 6) {
            // After one character of a block, this cannot be padding.
            bitCount = 0;
        }
    }

    private static byte[] values() {
        String alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        byte[] values = new byte[128];
        for (int c = 0; c < values.length; c++) {
            values[c] = (byte) alphabet.indexOf(c);
        }
        return values;
    }
}
