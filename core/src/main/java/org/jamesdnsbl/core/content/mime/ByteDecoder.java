package org.jamesdnsbl.core.content.mime;

/** A transfer decoder: it takes one byte at a time, and its output is passed on in blocks. */
abstract class ByteDecoder implements ByteSink {
    private static final int BLOCK = 1024;

    private final ByteSink next;
    private final byte[] block = new byte[BLOCK];
    private int length;

    ByteDecoder(ByteSink next) {
        this.next = next;
    }

    /** @param octet 0 to 255 */
    abstract void decode(int octet);

    final void emit(int octet) {
        block[length++] = (byte) octet;
        if (length == BLOCK) {
            length = 0;
            next.write(block, 0, BLOCK);
        }
    }

    @Override
    public final void write(byte[] bytes, int from, int to) {
        if (!next.wantsMore()) {
            return;
        }
        for (int i = from; i < to; i++) {
            decode(bytes[i] & 0xFF);
        }
    }

    @Override
    public void end() {
        next.write(block, 0, length);
        next.end();
    }
}
