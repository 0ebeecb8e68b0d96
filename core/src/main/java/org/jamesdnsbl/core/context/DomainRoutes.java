package org.jamesdnsbl.core.context;

import com.google.common.collect.ImmutableSetMultimap;
import java.util.Map;
import java.util.Set;

/** The routes by domain, worked out in advance, since any stranger may ask for them with ETRN. */
final class DomainRoutes {
    /** By domain or {@code .domain}: its own route, and those of its full addresses. */
    private final ImmutableSetMultimap<String, Route> at;

    /** By domain: the routes of itself and of everything under it. */
    private final ImmutableSetMultimap<String, Route> within;

    private final Map<String, Route> routes;

    DomainRoutes(Map<String, Route> routes) {
        this.routes = routes;
        ImmutableSetMultimap.Builder<String, Route> exact = ImmutableSetMultimap.builder();
        routes.forEach((key, route) -> exact.put(key.substring(key.lastIndexOf('@') + 1), route));
        for (String domain : exact.build().keySet()) {
            if (!routes.containsKey(domain)) {
                exact.putAll(domain, inherited(domain));
            }
        }
        at = exact.build();
        ImmutableSetMultimap.Builder<String, Route> below = ImmutableSetMultimap.builder();
        at.forEach((domain, route) -> {
            below.put(domain.startsWith(".") ? domain.substring(1) : domain, route);
            LookupKeys.parentsOf(domain).forEach(parent -> below.put(parent.substring(1), route));
        });
        below.build().keySet().forEach(domain -> below.putAll(domain, inherited(domain)));
        within = below.build();
    }

    Set<Route> of(String domain, boolean withSubdomains) {
        Set<Route> listed = domain.startsWith(".") ? Set.of() : (withSubdomains ? within : at).get(domain);
        return listed.isEmpty() ? inherited(domain) : listed;
    }

    /** The route of the nearest {@code .domain} above. */
    private Set<Route> inherited(String domain) {
        for (String parent : LookupKeys.parentsOf(domain)) {
            Route route = routes.get(parent);
            if (route != null) {
                return Set.of(route);
            }
        }
        return Set.of();
    }
}
