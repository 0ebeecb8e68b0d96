package org.jamesdnsbl.server.smtp;

import io.netty.buffer.ByteBuf;

/** Cuts one connection's input into command lines, and keeps from James those that it must not see. */
final class CommandLines {
    static final int MAX_BYTES = 4096;

    private static final int MAX_SKIPPED_BYTES = 256 << 10;

    /** What becomes of a line. */
    interface Listener {
        void command(ByteBuf line);

        void refused(String reply);

        void endless();
    }

    /** How much of an overlong command has been thrown away; 0 when none is being skipped. */
    private int skipped;

    /** False if more input is needed. */
    boolean next(ByteBuf input, Listener listener) {
        int length = input.bytesBefore((byte) '\n') + 1;
        if (skipped > 0 || (length == 0 ? input.readableBytes() : length) > MAX_BYTES) {
            skipOverlong(input, length, listener);
            return true;
        } else if (length == 0) {
            return false;
        }
        ByteBuf line = input.readSlice(length);
        if (hasControlCharacter(line)) {
            listener.refused("500 5.5.2 the command holds a control character");
        } else {
            listener.command(line);
        }
        return true;
    }

    private void skipOverlong(ByteBuf input, int lengthToLineEnd, Listener listener) {
        boolean first = skipped == 0;
        skipped = lengthToLineEnd > 0 ? 0 : skipped + input.readableBytes();
        input.skipBytes(lengthToLineEnd > 0 ? lengthToLineEnd : input.readableBytes());
        if (first) {
            listener.refused("500 5.5.2 the command is longer than " + MAX_BYTES + " bytes");
        }
        if (skipped > MAX_SKIPPED_BYTES) {
            listener.endless();
        }
    }

    /** It could end a line in a reply, a header or the dialogue with a primary. */
    private static boolean hasControlCharacter(ByteBuf line) {
        int end = line.readableBytes() - 1;
        while (end > 0 && line.getByte(end - 1) == '\r') {
            end--;
        }
        return line.forEachByte(0, end, c -> c < 0 || c >= ' ' || c == '\t') >= 0;
    }
}
