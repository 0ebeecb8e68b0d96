package org.jamesdnsbl.core.content.container;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** TNEF's numbers, and its lists of MAPI properties. No length is believed beyond the bytes that are there. */
final class TnefInput {
    private static final int FIRST_NAMED = 0x8000;
    private static final int MULTIPLE = 0x1000;
    private static final int GUID_BYTES = 16;
    private static final int OBJECT = 0x0D;
    private static final int STRING = 0x1E;
    private static final int UNICODE = 0x1F;
    private static final int BINARY = 0x102;

    interface PropertyListener {
        void property(int id, boolean isUnicode, ByteBuffer value) throws IOException;
    }

    private final ByteBuffer in;

    TnefInput(ByteBuffer bytes) {
        this.in = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    boolean hasMore() {
        return in.hasRemaining();
    }

    int int8() throws IOException {
        need(1);
        return in.get() & 0xFF;
    }

    int int32() throws IOException {
        need(Integer.BYTES);
        return in.getInt();
    }

    ByteBuffer take(int count) throws IOException {
        need(count);
        ByteBuffer taken = in.slice(in.position(), count);
        in.position(in.position() + count);
        return taken;
    }

    /** Passes on the strings, binaries and objects of a list, and skips its other values. */
    void properties(PropertyListener listener) throws IOException {
        for (int left = int32(); left > 0; left--) {
            int tag = int32();
            int id = tag >>> 16;
            int type = tag & 0xFFFF & ~MULTIPLE;
            if (id >= FIRST_NAMED) {
                skipName();
            }
            boolean hasLength = type == OBJECT || type == STRING || type == UNICODE || type == BINARY;
            for (int values = hasLength || (tag & MULTIPLE) != 0 ? int32() : 1; values > 0; values--) {
                if (!hasLength) {
                    take(fixedSize(type));
                } else if (type == OBJECT) {
                    // An attached message: the identifier of its interface, and then TNEF again.
                    TnefInput object = new TnefInput(padded());
                    object.take(GUID_BYTES);
                    listener.property(id, false, object.in.slice());
                } else {
                    listener.property(id, type == UNICODE, padded());
                }
            }
        }
    }

    private void skipName() throws IOException {
        take(GUID_BYTES);
        if (int32() == 0) {
            int32();
        } else {
            padded();
        }
    }

    private ByteBuffer padded() throws IOException {
        ByteBuffer value = take(int32());
        take(Math.min(-value.remaining() & 3, in.remaining()));
        return value;
    }

    private static int fixedSize(int type) throws IOException {
        return switch (type) {
            case 0x01, 0x02, 0x03, 0x04, 0x0A, 0x0B -> 4;
            case 0x05, 0x06, 0x07, 0x14, 0x40 -> 8;
            case 0x48 -> GUID_BYTES;
            default -> throw new IOException("a property has the unknown type " + type);
        };
    }

    private void need(int count) throws IOException {
        if (count < 0 || count > in.remaining()) {
            throw new IOException("a value runs past the end");
        }
    }
}
