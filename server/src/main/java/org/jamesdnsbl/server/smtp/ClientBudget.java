package org.jamesdnsbl.server.smtp;

import java.util.HashMap;
import java.util.Map;
import org.jamesdnsbl.core.address.Network;

/**
 * Bytes of heap that all clients share. The first half is open to anyone. The third quarter is for clients that hold
 * little, and the last for those that hold very little; so whoever holds most is the first to be told no, and it takes
 * more than a thousand addresses to use it all.
 */
final class ClientBudget {
    private static final int LITTLE = 256;
    private static final int VERY_LITTLE = 4096;

    private final long limit;
    private final Map<Network, Long> held = new HashMap<>();
    private volatile long used;

    ClientBudget(long limit) {
        this.limit = limit;
    }

    /** So much, unless that is more than the given part of the heap. */
    static ClientBudget of(long bytes, int percentOfHeap) {
        return new ClientBudget(Math.min(bytes, Runtime.getRuntime().maxMemory() / 100 * percentOfHeap));
    }

    Holding holdingFor(Network client) {
        return new Holding(client);
    }

    private long mostForOneClient(long inAll) {
        if (inAll <= limit / 2) {
            return limit;
        }
        return inAll <= limit / 4 * 3 ? limit / LITTLE : inAll <= limit ? limit / VERY_LITTLE : 0;
    }

    /** What one connection, transaction or message has taken. Any thread may use it. */
    final class Holding {
        private final Network client;
        private long bytes;

        private Holding(Network client) {
            this.client = client;
        }

        boolean tryTake(long more) {
            synchronized (ClientBudget.this) {
                boolean fair = held.getOrDefault(client, 0L) + more <= mostForOneClient(used + more);
                if (fair) {
                    take(more);
                }
                return fair;
            }
        }

        /** For the little that a connection cannot do without, which the limit on connections bounds. */
        void take(long more) {
            if (more != 0) {
                synchronized (ClientBudget.this) {
                    bytes += more;
                    used += more;
                    held.merge(client, more, (before, added) -> before + added == 0 ? null : before + added);
                }
            }
        }

        void giveBack(long fewer) {
            take(-fewer);
        }

        void giveBackAll() {
            synchronized (ClientBudget.this) {
                take(-bytes);
            }
        }

        /** Whether all clients together are halfway to the first refusal. */
        boolean isTight() {
            return used > limit / 4;
        }
    }
}
