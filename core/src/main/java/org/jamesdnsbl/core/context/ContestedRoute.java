package org.jamesdnsbl.core.context;

import org.jamesdnsbl.core.customer.Customer;

/**
 * A domain or address that two customers route, neither of which lies within the other. It holds no position, so it
 * stays equal while other lines of the files change.
 */
public record ContestedRoute(String key, Customer loser, Customer winner) {
    @Override
    public String toString() {
        return key + " is routed by both " + loser + " and " + winner + "; the later, " + winner + ", gets its mail";
    }
}
