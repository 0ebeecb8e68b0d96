package org.jamesdnsbl.admin;

import static org.jamesdnsbl.admin.Views.object;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jamesdnsbl.core.context.CustomerProfile;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.Usage;
import org.jspecify.annotations.Nullable;

/** The route {@code customers}: those with the most mail here first, then the others in the order written. */
record CustomersView(Engine engine) {
    private static final int MAX_DOMAINS = 20;

    List<Map<String, Object>> rows(Viewer viewer, WebRequest request) {
        Map<Customer, CustomerProfile> profiles = engine.policy().customers();
        Map<Customer, Usage> usage;
        Map<Customer, Long> since;
        try (QueueAdmin queue = engine.store().admin()) {
            usage = queue.usage();
            since = queue.waitingSince();
        }
        Stream<Customer> withMail = usage.entrySet().stream()
                .filter(each -> !each.getKey().isNone())
                .sorted(Comparator.comparingLong(
                        each -> -each.getValue().waiting() - each.getValue().held()))
                .map(Map.Entry::getKey);
        Stream<Customer> others = profiles.keySet().stream().filter(customer -> !usage.containsKey(customer));
        String word = request.words().toLowerCase(Locale.ROOT);
        return Stream.concat(withMail, others)
                .filter(customer -> customer.name().contains(word) || routes(profiles.get(customer), word))
                .skip(request.number("offset", 0))
                .limit(request.limit(viewer))
                .map(customer -> describe(
                        customer,
                        profiles.get(customer),
                        usage.getOrDefault(customer, Usage.NONE),
                        since.get(customer)))
                .toList();
    }

    private static boolean routes(@Nullable CustomerProfile profile, String word) {
        return profile != null && profile.domains().stream().anyMatch(domain -> domain.contains(word));
    }

    /** @param profile null for a customer that has left the configuration, and still has mail here */
    private static Map<String, Object> describe(
            Customer customer, @Nullable CustomerProfile profile, Usage usage, @Nullable Long since) {
        List<String> domains = profile == null ? List.of() : profile.domains();
        Map<String, Object> json = object(
                "name", customer, "domains", domains.stream().limit(MAX_DOMAINS).toList());
        json.putAll(
                object("domain_count", domains.size(), "primaries", profile == null ? List.of() : profile.primaries()));
        json.putAll(object("waiting", usage.waiting(), "held", usage.held(), "bytes", usage.bytes()));
        json.putAll(object("waiting_since", since == null ? null : Instant.ofEpochMilli(since)));
        return json;
    }
}
