package org.jamesdnsbl.core.context;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.syntax.Entry;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jamesdnsbl.core.syntax.Statement;
import org.jamesdnsbl.core.syntax.Warnings;

/** Which customer routes what. */
record RouteTable(
        Map<String, Route> routes,
        Map<Customer, CustomerProfile> customers,
        List<ContestedRoute> contested,
        Set<String> srsDomains) {

    static final class Builder {
        private final Map<String, Route> routes = new LinkedHashMap<>();
        private final Map<Context, Route> relaying = new LinkedHashMap<>();
        private final List<ContestedRoute> contested = new ArrayList<>();
        private final Map<Customer, Set<String>> files = new LinkedHashMap<>();

        /** Ancestors come before their descendants, and siblings in the order written: the later claim wins. */
        void add(Context context, List<Statement> relays, Collection<Entry> recipients, Warnings warnings) {
            RelayRules rules = context.rules().relay();
            Route route = new Route(
                    relays.stream()
                            .flatMap(relay -> relay.arguments().stream())
                            .map(host -> Endpoint.parse(host.text(), Endpoint.SMTP_PORT))
                            .distinct()
                            .toList(),
                    relays.get(0).position(),
                    context.customer(),
                    rules.tls(),
                    rules.srsDomain());
            relaying.put(context, route);
            List<Entry> routed = recipients.stream()
                    .filter(entry -> !Recipients.isUser(entry.key()))
                    .toList();
            routed.forEach(entry -> claim(entry, route, warnings));
            files.put(
                    route.customer(),
                    routed.stream().map(entry -> entry.position().file()).collect(Collectors.toSet()));
            checkVerify(context, route, warnings);
            if (routed.isEmpty()) {
                warnings.add(
                        route.position(),
                        "this relay makes no route; list a domain or a full address in the env_to of the same context");
            }
        }

        /** A primary that is asked about mailboxes it does not have refuses them all. */
        private static void checkVerify(Context context, Route route, Warnings warnings) {
            context.nearest(outer -> outer.ownVerify().isPresent())
                    .flatMap(Context::ownVerify)
                    .filter(verify -> route.primaries().stream()
                            .noneMatch(primary ->
                                    primary.host().equals(verify.host().host())))
                    .ifPresent(verify -> warnings.add(
                            verify.position(),
                            "verify asks " + verify.host().host() + ", but the mail of " + context + " goes to "
                                    + route.primaries().get(0).host()
                                    + "; unless both know the same mailboxes, write verify "
                                    + route.primaries().get(0) + " in that context"));
        }

        Map<Customer, Set<String>> files() {
            return files;
        }

        private void claim(Entry entry, Route route, Warnings warnings) {
            String key = entry.key();
            if (key.lastIndexOf('.') == 0 && !key.contains("@")) {
                warnings.add(
                        entry.position(),
                        Mistakes.quote(key) + " routes a whole top-level domain; write the customer's own domains");
            }
            Route earlier = routes.put(key, route);
            if (earlier != null && !route.customer().isWithin(earlier.customer().name())) {
                contested.add(new ContestedRoute(key, earlier.customer(), route.customer()));
            }
        }

        RouteTable build() {
            Map<Customer, List<String>> won = new HashMap<>();
            routes.forEach((key, route) -> won.computeIfAbsent(route.customer(), first -> new ArrayList<>())
                    .add(key));
            Map<Customer, CustomerProfile> customers = new LinkedHashMap<>();
            relaying.forEach((context, route) -> customers.put(
                    route.customer(),
                    new CustomerProfile(
                            route,
                            context.rules().relay().terms(),
                            List.copyOf(won.getOrDefault(route.customer(), List.of())))));
            return new RouteTable(
                    Collections.unmodifiableMap(routes),
                    Collections.unmodifiableMap(customers),
                    List.copyOf(contested),
                    relaying.values().stream()
                            .flatMap(route -> route.srsDomain().stream())
                            .collect(Collectors.toUnmodifiableSet()));
        }
    }
}
