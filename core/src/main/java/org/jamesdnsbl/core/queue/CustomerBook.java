package org.jamesdnsbl.core.queue;

import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.customer.CustomerTerms;

/** What the store needs to know of one version of the configuration. It never changes, and answers from memory. */
public interface CustomerBook {
    static CustomerBook of(Policy policy) {
        return new PolicyBook(policy);
    }

    /** {@link Customer#NONE} for a recipient without a route. */
    Customer customerOf(Address recipient);

    CustomerTerms terms(Customer customer);

    /** Differs, in any process, between two books that give some recipient different customers. */
    long fingerprint();
}
