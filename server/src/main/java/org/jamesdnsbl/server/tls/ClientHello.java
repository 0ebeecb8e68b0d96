package org.jamesdnsbl.server.tls;

import io.netty.buffer.ByteBuf;
import java.util.function.IntPredicate;

/** Looks at the cipher suites in a client's first TLS record (RFC 8446, 4.1.2). The engine judges all the rest. */
final class ClientHello {
    private static final int HANDSHAKE = 22;
    private static final int RECORD_HEADER = 5;

    /** Behind the record's header, the message's header, the version and the random bytes. */
    private static final int SESSION_ID = RECORD_HEADER + 4 + 2 + 32;

    private ClientHello() {}

    /** False only if the whole list is there, and holds no wanted suite. */
    static boolean mayOffer(ByteBuf bytes, IntPredicate wanted) {
        ByteBuf hello = bytes.slice();
        if (hello.readableBytes() <= SESSION_ID || hello.getByte(0) != HANDSHAKE) {
            return true;
        }
        int known = Math.min(hello.readableBytes(), RECORD_HEADER + hello.getUnsignedShort(3));
        int suites = SESSION_ID + 1 + hello.getUnsignedByte(SESSION_ID) + 2;
        int end = suites > known ? Integer.MAX_VALUE : suites + hello.getUnsignedShort(suites - 2);
        if (end > known) {
            return true;
        }
        for (int at = suites; at + 2 <= end; at += 2) {
            if (wanted.test(hello.getUnsignedShort(at))) {
                return true;
            }
        }
        return false;
    }
}
