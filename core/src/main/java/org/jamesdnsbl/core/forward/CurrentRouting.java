package org.jamesdnsbl.core.forward;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.context.SenderListing;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.customer.CustomerTerms;

/** Answers the forwarder's questions from the configuration in force. */
record CurrentRouting(Supplier<Policy> policy) implements Routing {
    @Override
    public Optional<List<Endpoint>> primaries(Address recipient) {
        return route(recipient).map(Route::primaries);
    }

    @Override
    public Optional<Route> route(Address recipient) {
        return policy.get().route(recipient);
    }

    @Override
    public boolean acceptsBounce(Address to) {
        return policy.get().select(Address.NULL, to.withoutBatv()).sender() != SenderListing.BLACK;
    }

    @Override
    public Map<String, List<Endpoint>> routes() {
        return policy.get().routes().entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, route -> route.getValue().primaries()));
    }

    @Override
    public Set<Route> routesOfDomain(String domain, boolean withSubdomains) {
        return policy.get().routesOfDomain(domain, withSubdomains);
    }

    @Override
    public Set<Customer> customers() {
        return policy.get().customers().keySet();
    }

    @Override
    public CustomerTerms terms(Customer customer) {
        return policy.get().termsOf(customer);
    }
}
