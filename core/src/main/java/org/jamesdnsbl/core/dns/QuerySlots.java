package org.jamesdnsbl.core.dns;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The queries in flight for one purpose. Half of the slots are kept for clients that hold few; of the other half, no
 * client may hold more than is left. Thread-safe.
 */
final class QuerySlots {
    /** Enough for one message's keys and tree walk at once. */
    static final int FEW = 24;

    private final int total;
    private final Map<Long, Integer> held = new HashMap<>();
    private int taken;

    QuerySlots(int total) {
        this.total = total;
    }

    synchronized boolean take(@Nullable InetAddress client) {
        if (taken >= total) {
            return false;
        }
        if (client != null) {
            Long holder = holder(client);
            int own = held.getOrDefault(holder, 0);
            if (own >= FEW && own >= total / 2 - taken) {
                return false;
            }
            held.put(holder, own + 1);
        }
        taken++;
        return true;
    }

    synchronized void giveBack(@Nullable InetAddress client) {
        taken--;
        if (client != null) {
            held.computeIfPresent(holder(client), (holder, own) -> own == 1 ? null : own - 1);
        }
    }

    /** An IPv4 address, or the /64 within which an IPv6 client picks addresses at will. */
    private static long holder(InetAddress client) {
        ByteBuffer address = ByteBuffer.wrap(client.getAddress());
        return address.remaining() == Integer.BYTES ? address.getInt() : address.getLong();
    }
}
