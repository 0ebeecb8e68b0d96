package org.jamesdnsbl.core.forward;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;

/** What forwarding needs to know of the policy in force. Every method answers from memory. */
public interface Routing {
    /** The recipient's primaries, in the order in which they are tried. */
    Optional<List<Endpoint>> primaries(Address recipient);

    /** Whether mail from the null sender to this address passes the context and sender steps. */
    boolean acceptsBounce(Address to);

    /** Every route, by domain or full address. */
    Map<String, List<Endpoint>> routes();
}
