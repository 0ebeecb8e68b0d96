package org.jamesdnsbl.server.postfix;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Network;
import org.jamesdnsbl.core.syntax.ClientKeys;
import org.jamesdnsbl.server.postfix.Restrictions.Access;
import org.jamesdnsbl.server.postfix.Restrictions.Restriction;
import org.jamesdnsbl.server.postfix.TableSources.ListItem;

/** {@code check_client_access} and {@code mynetworks}, as networks of which the longest prefix wins. */
final class ClientAccess {
    /** @param rank the lowest of those that cover a client counts */
    private record Ruling(Access access, int rank) {}

    private final Restrictions restrictions;
    private final Omissions omissions;
    private final Map<Network, Ruling> myNetworks = new HashMap<>();
    private final IdentityHashMap<LookupTable, Map<Network, Ruling>> tables = new IdentityHashMap<>();

    ClientAccess(Restrictions restrictions, List<ListItem> mine, Omissions omissions) {
        this.restrictions = restrictions;
        this.omissions = omissions;
        for (ListItem item : mine) {
            Access access = item.negated() ? Access.DUNNO : Access.PERMIT;
            item.table()
                    .map(table -> List.copyOf(table.rows().keySet()))
                    .orElse(List.of(item.pattern()))
                    .forEach(key -> network(key, "mynetworks")
                            .ifPresent(net -> myNetworks.putIfAbsent(net, new Ruling(access, myNetworks.size()))));
        }
        restrictions.tables("check_client_access").forEach(table -> tables.put(table, rulings(table)));
    }

    private Map<Network, Ruling> rulings(LookupTable table) {
        Map<Network, Ruling> rulings = new HashMap<>();
        table.rows()
                .values()
                .forEach(row -> network(table.ordered() ? row.key() : asCidr(row.key()), row.place())
                        .ifPresent(net -> rulings.putIfAbsent(
                                net,
                                new Ruling(
                                        restrictions.accessOf(row),
                                        table.ordered() ? rulings.size() : -net.prefixLength()))));
        return rulings;
    }

    /** An indexed table names a network by its first octets or groups, and never matches a key with a slash. */
    private static String asCidr(String key) {
        if (key.matches("\\d+(\\.\\d+){0,2}")) {
            int octets = key.split("\\.", -1).length;
            return key + ".0".repeat(4 - octets) + "/" + 8 * octets;
        }
        if (key.matches("\\p{XDigit}{1,4}(:\\p{XDigit}{1,4}){1,6}")) {
            return key + "::/" + 16 * key.split(":", -1).length;
        }
        return key.contains("/") ? key + " (in a table that is not cidr)" : key;
    }

    private Optional<Network> network(String key, String place) {
        Optional<Network> network = ClientKeys.parse(key).map(Network::parse);
        // Debian's default names IPv4's loopback once more, in IPv6's notation.
        if (network.isEmpty() && !key.startsWith("[::ffff:127.")) {
            omissions.add(place + " " + key, "only IP addresses and networks are matched here");
        }
        return network;
    }

    List<String> relayNetworks() {
        return List.copyOf(flatten(List.copyOf(myNetworks.keySet()), net -> find(myNetworks, net))
                .keySet());
    }

    List<String> entries() {
        List<Network> named = new ArrayList<>(myNetworks.keySet());
        tables.values().forEach(table -> named.addAll(table.keySet()));
        List<String> entries = new ArrayList<>();
        flatten(named, net -> restrictions.walk(step -> answer(step, net), Restriction::asksDns))
                .forEach((net, access) -> entries.add(net + (access == Access.PERMIT ? " accept;" : " reject;")));
        return entries;
    }

    private Access answer(Restriction step, Network network) {
        return step.is("permit_mynetworks")
                ? find(myNetworks, network)
                : step.table()
                        .map(tables::get)
                        .map(table -> find(table, network))
                        .orElse(Access.DUNNO);
    }

    private static Access find(Map<Network, Ruling> table, Network network) {
        return IntStream.rangeClosed(0, network.prefixLength())
                .mapToObj(length -> table.get(around(network.base(), length, false)))
                .filter(Objects::nonNull)
                .min(Comparator.comparingInt(Ruling::rank))
                .map(Ruling::access)
                .orElse(Access.DUNNO);
    }

    private static Map<String, Access> flatten(List<Network> named, Function<Network, Access> verdict) {
        Map<Network, Access> verdicts = new HashMap<>();
        named.forEach(net -> verdicts.computeIfAbsent(net, verdict));
        Map<String, Access> flat = new LinkedHashMap<>();
        for (String all : List.of("0.0.0.0", "::")) {
            Network world = new Network(InetAddresses.forString(all), 0);
            new Flattening(verdicts, flat).cover(world, List.copyOf(verdicts.keySet()), Access.DUNNO, Access.DUNNO);
        }
        return flat;
    }

    /** Our lists cannot say "no opinion", so a network with such a hole is written as the halves around the hole. */
    private record Flattening(Map<Network, Access> verdicts, Map<String, Access> flat) {
        void cover(Network net, List<Network> candidates, Access outer, Access written) {
            Access access = verdicts.getOrDefault(net, outer);
            List<Network> inside = candidates.stream()
                    .filter(other -> other.prefixLength() > net.prefixLength() && net.contains(other.base()))
                    .toList();
            boolean whole = inside.stream().noneMatch(other -> verdicts.get(other) == Access.DUNNO);
            if (whole && access != written) {
                flat.put(ClientKeys.of(net.base(), net.prefixLength()), access);
            }
            for (int half = 0; half < 2 && !inside.isEmpty(); half++) {
                cover(around(net.base(), net.prefixLength() + 1, half == 1), inside, access, whole ? access : written);
            }
        }
    }

    /** @param setLastBit gives the upper half of the network that is one bit shorter */
    private static Network around(InetAddress address, int length, boolean setLastBit) {
        byte[] bytes = address.getAddress();
        for (int bit = length; bit < bytes.length * 8; bit++) {
            bytes[bit / 8] = (byte) (bytes[bit / 8] & ~(0x80 >> (bit % 8)));
        }
        if (setLastBit) {
            bytes[(length - 1) / 8] = (byte) (bytes[(length - 1) / 8] | (0x80 >> ((length - 1) % 8)));
        }
        try {
            return new Network(InetAddress.getByAddress(bytes), length);
        } catch (UnknownHostException e) {
            throw new IllegalStateException("An address has 4 or 16 bytes", e);
        }
    }
}
