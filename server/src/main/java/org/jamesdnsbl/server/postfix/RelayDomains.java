package org.jamesdnsbl.server.postfix;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jamesdnsbl.server.postfix.TableSources.ListItem;

/** What Postfix relays for: {@code relay_domains}, less its own domains, and the mailboxes that it knows there. */
final class RelayDomains {
    private record Listing(boolean negated, int rank) {}

    private final boolean parentMatches;
    private final Map<String, Listing> listed = new LinkedHashMap<>();
    private final Set<String> own;
    private final Optional<Map<String, List<String>>> mailboxes;

    RelayDomains(MainCf main, TableSources tables, Restrictions restrictions) {
        parentMatches = main.parentMatches("relay_domains");
        own = tables.list("mydestination", main.words("mydestination")).stream()
                .flatMap(item -> patterns(item).stream())
                .collect(Collectors.toSet());
        if (main.states("mydestination") && !own.isEmpty()) {
            tables.omissions().add("mydestination", "no mail is delivered on this machine");
        }
        for (ListItem item : tables.list("relay_domains", main.words("relay_domains"))) {
            Listing listing = new Listing(item.negated(), listed.size());
            patterns(item).forEach(pattern -> listed.putIfAbsent(pattern, listing));
        }
        // The default, at an old compatibility level, would make routes for the subdomains of this very machine.
        listed.keySet().removeAll(own);
        boolean checks = !main.get("smtpd_reject_unlisted_recipient").equalsIgnoreCase("no")
                || restrictions.all().anyMatch(step -> step.is("reject_unlisted_recipient"));
        List<String> maps = main.words("relay_recipient_maps");
        mailboxes = checks && !maps.isEmpty() ? mailboxes(maps, tables) : Optional.empty();
    }

    private static Collection<String> patterns(ListItem item) {
        return item.table().map(table -> table.rows().keySet()).orElse(Set.of(item.pattern()));
    }

    /** With a part of the list, good mail would be refused. */
    private static Optional<Map<String, List<String>>> mailboxes(List<String> maps, TableSources tables) {
        Map<String, List<String>> byDomain = new LinkedHashMap<>();
        for (String name : maps) {
            Optional<LookupTable> table = tables.table("relay_recipient_maps", name);
            if (table.isEmpty()) {
                tables.omissions()
                        .add("relay_recipient_maps", "so every recipient is accepted; add verify, or recipients");
                return Optional.empty();
            }
            table.get().rows().keySet().stream()
                    .filter(key -> key.matches(".*@[^@]+"))
                    .forEach(key -> byDomain.computeIfAbsent(AddressKeys.domainOf(key), first -> new ArrayList<>())
                            .add(key));
        }
        return Optional.of(byDomain);
    }

    /**
     * Our keys for all that the list names, or takes out. Where mailboxes are listed, Postfix refuses all mail to a
     * subdomain that has none, so the subdomains with mailboxes stand in for {@code .domain}.
     */
    Set<String> keys(Stream<String> others) {
        Set<String> keys = new LinkedHashSet<>();
        for (String pattern : listed.keySet()) {
            keys.add(pattern);
            if (parentMatches && !pattern.startsWith(".")) {
                keys.add("." + pattern);
            }
        }
        Stream.concat(others, mailboxes.stream().flatMap(domains -> domains.keySet().stream()))
                .filter(this::relays)
                .forEach(keys::add);
        keys.removeIf(key -> key.startsWith(".") && mailboxes.isPresent());
        return keys;
    }

    boolean relays(String key) {
        return !own.contains(AddressKeys.domainOf(key)) && patternFor(key).isPresent();
    }

    /** The first in the list that covers the key, unless that one is negated. */
    Optional<String> patternFor(String key) {
        String best = null;
        Listing first = null;
        for (String pattern : LookupTable.domainKeys(AddressKeys.domainOf(key), parentMatches)) {
            Listing listing = listed.get(pattern);
            if (listing != null && (first == null || listing.rank() < first.rank())) {
                first = listing;
                best = pattern;
            }
        }
        return first == null || first.negated() ? Optional.empty() : Optional.ofNullable(best);
    }

    /** Absent if every recipient is accepted. {@code postmaster@} names a domain at which nobody else exists. */
    Optional<List<String>> mailboxesAt(String domain) {
        return mailboxes.map(all -> all.getOrDefault(domain, List.of("postmaster@" + domain)));
    }
}
