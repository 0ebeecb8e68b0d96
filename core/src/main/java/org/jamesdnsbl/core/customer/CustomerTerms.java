package org.jamesdnsbl.core.customer;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What the configuration grants one customer.
 *
 * @param queueLimit the most bytes of waiting and held mail; empty for no cap of its own
 * @param queueLifetime how long its mail may wait; empty for the server's {@code queue.lifetime}
 * @param heldLifetime when its held mail is deleted; empty for never
 * @param notifyAddress who hears that its mail is waiting
 */
public record CustomerTerms(
        OptionalLong queueLimit,
        Optional<Duration> queueLifetime,
        Optional<Duration> heldLifetime,
        Optional<String> notifyAddress) {
    public static final CustomerTerms DEFAULT =
            new CustomerTerms(OptionalLong.empty(), Optional.empty(), Optional.empty(), Optional.empty());
}
