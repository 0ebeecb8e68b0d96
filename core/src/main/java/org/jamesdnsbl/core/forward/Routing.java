package org.jamesdnsbl.core.forward;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.customer.CustomerTerms;
import org.jamesdnsbl.core.support.Position;

/** What forwarding needs to know of the policy in force. Every method answers from memory. */
public interface Routing {
    /** Follows the policy as it is reloaded. */
    static Routing of(Supplier<Policy> policy) {
        return new CurrentRouting(policy);
    }

    /** The recipient's primaries, in the order in which they are tried. */
    Optional<List<Endpoint>> primaries(Address recipient);

    /** Whether mail from the null sender to this address passes the context and sender steps. */
    boolean acceptsBounce(Address to);

    /** Every route, by domain or full address. */
    Map<String, List<Endpoint>> routes();

    /** The primaries, with what is demanded of them. */
    default Optional<Route> route(Address recipient) {
        return primaries(recipient).map(Routing::plain);
    }

    /** The routes of a domain and of the addresses at it. Any stranger may cause this call, so it should be cheap. */
    default Set<Route> routesOfDomain(String domain, boolean withSubdomains) {
        String name = Domains.toAscii(domain).orElse(domain);
        return routes().entrySet().stream()
                .filter(route -> route.getKey().equals(name)
                        || route.getKey().endsWith("@" + name)
                        || (withSubdomains && route.getKey().endsWith("." + name)))
                .map(route -> plain(route.getValue()))
                .collect(Collectors.toSet());
    }

    default Set<Customer> customers() {
        return Set.of();
    }

    default CustomerTerms terms(Customer customer) {
        return CustomerTerms.DEFAULT;
    }

    private static Route plain(List<Endpoint> primaries) {
        return new Route(primaries, new Position("", 0, 0));
    }
}
