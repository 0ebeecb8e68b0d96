package org.jamesdnsbl.server.smtp;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jamesdnsbl.core.address.Network;

/** The connections that are served. When all are taken, the client with most gives one up to a client with fewer. */
final class Seats<C> {
    enum Answer {
        SEATED,
        ALL_TAKEN,
        CLIENT_HAS_ENOUGH
    }

    private final int maxInAll;
    private final int maxPerClient;
    private final Consumer<C> displace;

    /** Oldest first. */
    private final Map<Network, Set<C>> connections = new HashMap<>();

    private final TreeMap<Integer, Set<Network>> clientsByCount = new TreeMap<>();
    private int taken;

    /** @param displace ends a connection that has lost its seat; it must not block */
    Seats(int maxInAll, int maxPerClient, Consumer<C> displace) {
        this.maxInAll = maxInAll;
        this.maxPerClient = maxPerClient;
        this.displace = displace;
    }

    synchronized Answer take(Network client, C connection) {
        int count = of(client).size();
        if (count >= maxPerClient) {
            return Answer.CLIENT_HAS_ENOUGH;
        } else if (taken >= maxInAll && !freeOneFrom(count + 2)) {
            return Answer.ALL_TAKEN;
        }
        connections.computeIfAbsent(client, first -> new LinkedHashSet<>()).add(connection);
        recount(client, count, count + 1);
        return Answer.SEATED;
    }

    /** With a difference of only one, two clients would take the seat from each other for ever. */
    private boolean freeOneFrom(int atLeast) {
        Map.Entry<Integer, Set<Network>> most = clientsByCount.lastEntry();
        if (most == null || most.getKey() < atLeast) {
            return false;
        }
        Network greediest = most.getValue().iterator().next();
        C oldest = of(greediest).iterator().next();
        leave(greediest, oldest);
        displace.accept(oldest);
        return true;
    }

    /** Does nothing for a connection that was displaced. */
    synchronized void leave(Network client, C connection) {
        Set<C> open = connections.get(client);
        if (open != null && open.remove(connection)) {
            recount(client, open.size() + 1, open.size());
            if (open.isEmpty()) {
                connections.remove(client);
            }
        }
    }

    private Set<C> of(Network client) {
        return connections.getOrDefault(client, Set.of());
    }

    private void recount(Network client, int before, int after) {
        taken += after - before;
        Set<Network> peers = clientsByCount.get(before);
        if (peers != null && peers.remove(client) && peers.isEmpty()) {
            clientsByCount.remove(before);
        }
        if (after > 0) {
            clientsByCount
                    .computeIfAbsent(after, first -> new LinkedHashSet<>())
                    .add(client);
        }
    }
}
