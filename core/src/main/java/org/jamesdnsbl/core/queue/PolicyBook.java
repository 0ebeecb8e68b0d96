package org.jamesdnsbl.core.queue;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.customer.CustomerTerms;

/** The customers of one policy. */
record PolicyBook(Policy policy, long fingerprint) implements CustomerBook {
    /** A sum, since the order of routes decides nothing. */
    PolicyBook(Policy policy) {
        this(
                policy,
                policy.routes().entrySet().stream()
                        .mapToLong(route -> Hashing.farmHashFingerprint64()
                                .hashString(
                                        route.getKey() + " "
                                                + route.getValue().customer().name(),
                                        UTF_8)
                                .asLong())
                        .sum());
    }

    @Override
    public Customer customerOf(Address recipient) {
        return policy.customerOf(recipient);
    }

    @Override
    public CustomerTerms terms(Customer customer) {
        return policy.termsOf(customer);
    }
}
