package org.jamesdnsbl.core.context;

import java.util.List;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.customer.CustomerTerms;

/**
 * All that a policy says of one customer.
 *
 * @param domains the keys that it routes, less those that another won: domains, {@code .domain} for subdomains, and
 *     full addresses
 */
public record CustomerProfile(Route route, CustomerTerms terms, List<String> domains) {
    public Customer customer() {
        return route.customer();
    }

    public List<Endpoint> primaries() {
        return route.primaries();
    }
}
