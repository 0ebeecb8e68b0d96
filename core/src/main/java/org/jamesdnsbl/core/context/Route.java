package org.jamesdnsbl.core.context;

import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.tls.TlsRule;

/** The primaries of a {@code relay} statement, to be tried in order, and how its context wants them spoken to. */
public record Route(
        List<Endpoint> primaries, Position position, Customer customer, TlsRule tls, Optional<String> srsDomain) {
    public Route(List<Endpoint> primaries, Position position) {
        this(primaries, position, Customer.NONE, TlsRule.MAY, Optional.empty());
    }
}
