package org.jamesdnsbl.core.decision;

import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Allowance;

/** Whether the queue can take more of a customer's mail. It answers from memory. */
public interface Room {
    Room UNLIMITED = customer -> Allowance.OPEN;

    Allowance allowance(Customer customer);
}
