package org.jamesdnsbl.server.postfix;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.config.CustomerFiles;
import org.jamesdnsbl.server.postfix.NextHops.NextHop;

/** One file for each relay domain, with a context for each next hop that its mail takes. */
final class ImportedCustomers {
    private final RelayDomains domains;
    private final boolean verifies;
    private final Omissions omissions;
    private final Map<String, NextHop> hops = new LinkedHashMap<>();
    private final Set<String> names = new HashSet<>();

    ImportedCustomers(RelayDomains domains, NextHops nextHops, boolean verifies, Omissions omissions) {
        this.domains = domains;
        this.verifies = verifies;
        this.omissions = omissions;
        domains.keys(nextHops.keys()).stream()
                .filter(key ->
                        AddressKeys.spell(key, "relay_domains", omissions).isPresent())
                .forEach(key -> hops.put(key, domains.relays(key) ? nextHops.of(key) : NextHop.REFUSED));
    }

    /** By name within the configuration folder. */
    Map<String, String> files() {
        Map<String, Map<NextHop, List<String>>> byDomain = new LinkedHashMap<>();
        hops.forEach((key, hop) -> {
            Optional<String> owner = hop.refused() ? routeAround(key) : Optional.of(key);
            if (!hop.equals(NextHop.UNKNOWN)) {
                owner.flatMap(domains::patternFor)
                        .map(pattern -> pattern.replaceFirst("^\\.", ""))
                        .ifPresent(domain -> byDomain.computeIfAbsent(domain, first -> new LinkedHashMap<>())
                                .computeIfAbsent(hop, first -> new ArrayList<>())
                                .add(key));
            }
        });
        Map<String, String> files = new LinkedHashMap<>();
        byDomain.forEach((domain, keysByHop) -> write(domain, keysByHop, files));
        return files;
    }

    /** What Postfix refuses needs a context only where a wider key would route it. */
    private Optional<String> routeAround(String key) {
        return LookupTable.domainKeys(AddressKeys.domainOf(key), false).stream()
                .filter(wider ->
                        !hops.getOrDefault(wider, NextHop.UNKNOWN).hosts().isEmpty())
                .findFirst();
    }

    private void write(String domain, Map<NextHop, List<String>> keysByHop, Map<String, String> files) {
        String name = newName(domain);
        List<String> mailboxes = keysByHop.values().stream()
                .flatMap(List::stream)
                .map(AddressKeys::domainOf)
                .distinct()
                .flatMap(at -> domains.mailboxesAt(at).orElse(List.of()).stream())
                .flatMap(key -> AddressKeys.spell(key, "relay_recipient_maps", omissions).stream())
                .toList();
        if (!mailboxes.isEmpty()) {
            files.put("customers/" + name + ".recipients", String.join("\n", mailboxes) + "\n");
        }
        List<String> contexts = new ArrayList<>();
        keysByHop.forEach((hop, keys) -> {
            List<String> statements = new ArrayList<>(List.of(envTo(keys)));
            if (hop.refused()) {
                statements.add("env_from black {};");
            } else {
                statements.add(
                        "relay " + hop.hosts().stream().map(Endpoint::toString).collect(Collectors.joining(" ")) + ";");
                if (verifies) {
                    statements.add("verify " + hop.hosts().get(0) + ";");
                }
                if (!mailboxes.isEmpty()) {
                    statements.add("recipients { include_list \"customers/" + name + ".recipients\"; };");
                }
            }
            contexts.add(PostfixImport.block("context " + (contexts.isEmpty() ? name : newName(domain)), statements));
        });
        files.put("customers/" + name + ".conf", String.join("\n", contexts) + "\n");
    }

    private String envTo(List<String> keys) {
        return keys.stream()
                .flatMap(key -> AddressKeys.spell(key, "relay_domains", omissions).stream())
                .collect(Collectors.joining("; ", "env_to { ", "; };"));
    }

    private String newName(String domain) {
        String base = CustomerFiles.nameFor(domain);
        String name = base;
        for (int number = 2; !names.add(name); number++) {
            name = base + "-" + number;
        }
        return name;
    }
}
