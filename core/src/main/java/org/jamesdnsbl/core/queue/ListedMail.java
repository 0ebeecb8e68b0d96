package org.jamesdnsbl.core.queue;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;

/**
 * One message as the operator sees it, whichever lanes its recipients wait in.
 *
 * @param due when it is next tried; for held mail, when it was held
 * @param reason why it waits or is held; empty if it has not been tried
 * @param subject decoded, on one line; it is the sender's text
 * @param headerFrom likewise
 * @param customers those of the recipients in {@code to}
 */
public record ListedMail(
        String id,
        Address from,
        List<Address> to,
        long size,
        Instant arrived,
        Instant due,
        int tries,
        List<String> lanes,
        String reason,
        String subject,
        String headerFrom,
        List<Customer> customers) {

    public ListedMail(
            String id,
            Address from,
            List<Address> to,
            long size,
            Instant arrived,
            Instant due,
            int tries,
            List<String> lanes,
            String reason) {
        this(id, from, to, size, arrived, due, tries, lanes, reason, "", "", List.of());
    }

    /** Where {@link QueueAdmin#page} goes on after this message. */
    public String cursor() {
        return arrived.toEpochMilli() + "-" + id;
    }

    ListedMail merge(ListedMail other) {
        return new ListedMail(
                id,
                from,
                union(to, other.to),
                size,
                Collections.min(List.of(arrived, other.arrived)),
                Collections.min(List.of(due, other.due)),
                Math.max(tries, other.tries),
                union(lanes, other.lanes),
                reason.contains(other.reason) ? reason : reason.isEmpty() ? other.reason : reason + "; " + other.reason,
                subject,
                headerFrom,
                union(customers, other.customers));
    }

    private static <T> List<T> union(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
