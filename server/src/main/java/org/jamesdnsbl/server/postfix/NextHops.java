package org.jamesdnsbl.server.postfix;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.server.postfix.LookupTable.Row;

/** Where Postfix sends a relayed recipient: by {@code transport_maps}, {@code relay_transport}, {@code relayhost} or MX. */
final class NextHops {
    /** @param refused the {@code error} transport, for which Postfix refuses the recipient */
    record NextHop(List<Endpoint> hosts, boolean refused) {
        static final NextHop UNKNOWN = new NextHop(List.of(), false);
        static final NextHop REFUSED = new NextHop(List.of(), true);
    }

    private final MainCf main;
    private final List<LookupTable> transports;
    private final Optional<Dns> dns;
    private final List<Endpoint> givenPrimaries;
    private final Omissions omissions;
    private final Map<String, Optional<List<String>>> exchangers = new HashMap<>();

    NextHops(MainCf main, TableSources tables, Optional<Dns> dns, List<Endpoint> givenPrimaries) {
        this.main = main;
        this.dns = dns;
        this.givenPrimaries = givenPrimaries;
        omissions = tables.omissions();
        transports = main.words("transport_maps").stream()
                .flatMap(name -> tables.table("transport_maps", name).stream())
                .toList();
    }

    /** Our keys for all that the transport tables name. */
    Stream<String> keys() {
        boolean parentMatches = main.parentMatches("transport_maps");
        return transports.stream()
                .flatMap(table -> table.rows().keySet().stream())
                .filter(key -> !key.equals("*") && !key.startsWith("@") && !key.endsWith("@"))
                .flatMap(
                        key -> parentMatches && key.matches("[^.@][^@]*") ? Stream.of(key, "." + key) : Stream.of(key));
    }

    NextHop of(String key) {
        List<String> search = new ArrayList<>(AddressKeys.searchOrder(key, main.parentMatches("transport_maps")));
        search.removeIf(user -> user.endsWith("@"));
        search.add("*");
        String value = search.stream()
                .flatMap(wanted -> transports.stream().flatMap(table -> table.first(List.of(wanted)).stream()))
                .findFirst()
                .map(Row::value)
                .orElse(":");
        String[] entry = (value.contains(":") ? value : value + ":").split(":", 2);
        String[] usual = (main.get("relay_transport") + ":").split(":", 2);
        String transport = entry[0].isEmpty() ? usual[0] : entry[0];
        String usualHop = usual[1].isEmpty() ? main.get("relayhost") : usual[1].replaceFirst(":$", "");
        // A transport with no next hop means the recipient's domain, even where there is a relayhost.
        String hop = entry[1].isBlank() && entry[0].isEmpty() ? usualHop : entry[1].strip();
        if (transport.equals("error")) {
            return NextHop.REFUSED;
        } else if (transport.matches("local|virtual|retry|discard|lmtp|uucp|dovecot|cyrus|maildrop|mailman")) {
            omissions.add(key, "has no route, since its transport " + transport + " is not SMTP");
            return NextHop.UNKNOWN;
        } else if (!transport.matches("smtp|relay")) {
            omissions.add("the transport " + transport, "is taken for plain SMTP; master.cf is not read");
        }
        return new NextHop(hop.isBlank() ? byOwnMx(key) : hosts(key, hop), false);
    }

    private List<Endpoint> byOwnMx(String key) {
        List<Endpoint> hosts = key.startsWith(".")
                ? List.of()
                : exchangersOf(AddressKeys.domainOf(key)).orElse(List.of()).stream()
                        .flatMap(host -> endpoint(host).stream())
                        .toList();
        if (hosts.isEmpty() && givenPrimaries.isEmpty()) {
            omissions.add(
                    key,
                    "has no route, since Postfix finds its primary by MX; "
                            + (key.startsWith(".")
                                    ? "add each subdomain in use with: dnsbl customer add"
                                    : "import again with --dns RESOLVER or --primary HOST"));
        }
        return hosts.isEmpty() ? givenPrimaries : hosts;
    }

    /** A name that is not in brackets stands for its MX hosts, if it has any. */
    List<Endpoint> hosts(String what, String hops) {
        List<Endpoint> hosts = new ArrayList<>();
        for (String hop : PostfixText.words(hops)) {
            Optional<Endpoint> named = endpoint(hop);
            if (named.isEmpty()) {
                omissions.add(what, "its next hop " + hop + " is no host");
            } else if (hop.startsWith("[") || named.get().literal().isPresent()) {
                hosts.add(named.get());
            } else {
                Optional<List<String>> better = exchangersOf(named.get().host());
                if (better.isEmpty()) {
                    omissions.add("the next hop " + hop, "is taken as a host; its MX records, if any, are not known");
                }
                better.filter(names -> !names.isEmpty())
                        .orElse(List.of(named.get().host()))
                        .forEach(name ->
                                endpoint(name + ":" + named.get().port()).ifPresent(hosts::add));
            }
        }
        return hosts;
    }

    /** Those that rank above this server; absent if DNS was not asked or could not tell. */
    private Optional<List<String>> exchangersOf(String domain) {
        return exchangers.computeIfAbsent(
                domain,
                first -> dns.map(resolver ->
                                resolver.lookup(domain, RecordType.MX).join())
                        .filter(answer -> !(answer instanceof DnsAnswer.CouldNotTell))
                        .map(this::aboveUs));
    }

    /** A host of our own rank is another backup, which might send the mail back (RFC 5321, 5.1). */
    private List<String> aboveUs(DnsAnswer answer) {
        int ours = answer.values().indexOf(main.get("myhostname").toLowerCase(Locale.ROOT));
        if (ours >= 0 && answer instanceof DnsAnswer.Found found) {
            return found.values()
                    .subList(0, found.preferences().indexOf(found.preferences().get(ours)));
        }
        return answer.values();
    }

    private static Optional<Endpoint> endpoint(String hop) {
        String text = hop.replaceFirst("(?i)^\\[ipv6:", "[")
                .replaceFirst("^\\[([^]:]*)]", "$1")
                .replaceFirst(":smtp$", ":25")
                .replaceFirst(":submission$", ":587");
        try {
            return Optional.of(Endpoint.parse(text, Endpoint.SMTP_PORT));
        } catch (IllegalArgumentException noHost) {
            return Optional.empty();
        }
    }
}
