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
            List<String> routed = recipients.stream()
                    .map(Entry::key)
                    .filter(key -> !Recipients.isUser(key))
                    .toList();
            routed.forEach(key -> claim(key, route));
            if (routed.isEmpty()) {
                warnings.add(
                        route.position(),
                        "this relay makes no route; list a domain or a full address in the env_to of the same context");
            }
        }

        private void claim(String key, Route route) {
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
