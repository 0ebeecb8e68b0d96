package org.jamesdnsbl.server.postfix;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.lists.CodeFilter;
import org.jamesdnsbl.core.lists.Zone;
import org.jamesdnsbl.core.syntax.Keys;
import org.jamesdnsbl.server.postfix.Restrictions.Restriction;

/** {@code reject_rbl_client}, {@code permit_dnswl_client} and postscreen's lists, as {@code dnsbl} statements. */
final class ListSites {
    private static final int MAX_CODES = 256;
    private static final Pattern OCTET = Pattern.compile("(\\d{1,3})|\\[([\\d.;]+)]");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,3})(?:\\.\\.(\\d{1,3}))?");
    private static final Pattern WEIGHTED = Pattern.compile("(.*?)(?:\\*(-?\\d{1,9}))?");

    private final Omissions omissions;
    private final Map<String, String> namesByZone = new LinkedHashMap<>();
    private final Set<String> uses = new LinkedHashSet<>();

    ListSites(MainCf main, Restrictions restrictions, Omissions omissions) {
        this.omissions = omissions;
        postscreen(main);
        // A permit ends only its own list in Postfix, and the whole walk here.
        restrictions.lists().stream()
                .sorted(Comparator.comparing(list -> list.stream().anyMatch(step -> step.is("permit_dnswl_client"))))
                .flatMap(List::stream)
                .forEach(this::add);
    }

    private void add(Restriction step) {
        if (step.is("reject_rbl_client")) {
            add(step.name(), step.argument(), step.warns() ? "/warn" : "");
        } else if (step.is("permit_dnswl_client")) {
            add(step.name(), step.argument(), "/accept");
        }
    }

    private void postscreen(MainCf main) {
        boolean enforces = main.get("postscreen_dnsbl_action").matches("enforce|drop");
        String threshold = main.get("postscreen_dnsbl_threshold");
        int enough = threshold.matches("\\d{1,9}") ? Integer.parseInt(threshold) : 1;
        for (String site : main.words("postscreen_dnsbl_sites")) {
            Matcher parts = WEIGHTED.matcher(site);
            int weight = parts.matches() && parts.group(2) != null ? Integer.parseInt(parts.group(2)) : 1;
            if (weight < enough) {
                omissions.add(
                        "postscreen_dnsbl_sites",
                        "weights are not added up: a list below the threshold only warns, and a negative one is dropped");
            }
            if (weight > 0) {
                add(
                        "postscreen_dnsbl_sites",
                        site.replaceFirst("\\*.*", ""),
                        enforces && weight >= enough ? "" : "/warn");
            }
        }
    }

    private void add(String parameter, String site, String action) {
        String[] zoneAndCodes = site.split("=", 2);
        Optional<String> zone = Keys.domain(zoneAndCodes[0]);
        Optional<String> filter = zoneAndCodes.length == 1 ? Optional.of("") : filter(zoneAndCodes[1]);
        String label = zone.map(name -> Zone.unnamed(name, Zone.Kind.ADDRESSES).label())
                .orElse("");
        if (zone.isEmpty() || filter.isEmpty()) {
            omissions.add(parameter + " " + label, "its zone or its pattern of answers cannot be written here");
            return;
        }
        String name = namesByZone.computeIfAbsent(zone.get(), first -> {
            String base = label.replace('.', '-');
            return namesByZone.containsValue(base) ? base + "-" + (namesByZone.size() + 1) : base;
        });
        uses.add(name + filter.get() + action);
    }

    /** Reads {@code 127.0.0.[2..11]} and its like. */
    private static Optional<String> filter(String pattern) {
        List<List<Integer>> octets = OCTET.matcher(pattern)
                .results()
                .map(octet -> values(octet.group(1) == null ? octet.group(2) : octet.group(1)))
                .toList();
        if (octets.size() != 4) {
            return Optional.empty();
        }
        if (octets.stream().mapToLong(List::size).reduce(1, (a, b) -> a * b) <= MAX_CODES) {
            String codes = Lists.cartesianProduct(octets).stream()
                    .map(code -> code.stream().map(String::valueOf).collect(Collectors.joining(".")))
                    .filter(code -> !CodeFilter.isNeverListing(code))
                    .collect(Collectors.joining(","));
            return codes.isEmpty() ? Optional.empty() : Optional.of("=" + codes);
        }
        // Allow lists put a category in the third octet, and trust from 0 to 3 in the last.
        Map<List<Integer>, String> masks = Map.of(List.of(1, 2, 3), "&3", List.of(2, 3), "&2", List.of(0, 1, 2, 3), "");
        return octets.get(3).size() >= MAX_CODES - 2 ? Optional.of("") : Optional.ofNullable(masks.get(octets.get(3)));
    }

    private static List<Integer> values(String ranges) {
        List<Integer> values = new ArrayList<>();
        for (String range : Splitter.on(';').split(ranges)) {
            Matcher ends = RANGE.matcher(range);
            if (ends.matches()) {
                int last = Integer.parseInt(ends.group(ends.group(2) == null ? 1 : 2));
                IntStream.rangeClosed(Integer.parseInt(ends.group(1)), Math.min(last, 255))
                        .forEach(values::add);
            }
        }
        return values;
    }

    List<String> statements() {
        List<String> statements = new ArrayList<>();
        namesByZone.forEach((zone, name) -> statements.add("dnsbl " + name + " " + zone + ";"));
        if (!uses.isEmpty()) {
            statements.add("dnsbl_list " + String.join(" ", uses) + ";");
        }
        return statements;
    }
}
