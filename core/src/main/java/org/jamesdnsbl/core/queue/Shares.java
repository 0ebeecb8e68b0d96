package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jspecify.annotations.Nullable;

/** How much of the disk each customer has, in memory, so that RCPT can ask. Mail that is on its way in counts. */
final class Shares {
    private final DiskRoom room;
    private final Map<Customer, PileCounts.Count> stored = new ConcurrentHashMap<>();
    /** In the spool, one entry serves several customers, so the tally has it under none. */
    private final Map<Customer, Long> spooled = new ConcurrentHashMap<>();

    private final Map<Customer, Long> arriving = new ConcurrentHashMap<>();
    /** Of the writer's thread. */
    private final Set<Customer> touched = new HashSet<>();

    private final Set<Customer> stale = new HashSet<>();

    private volatile @Nullable CustomerBook book;

    Shares(DiskRoom room) {
        this.room = room;
    }

    void follow(CustomerBook newBook) {
        book = newBook;
    }

    Optional<CustomerBook> book() {
        return Optional.ofNullable(book);
    }

    Set<Customer> customersOf(Collection<Address> recipients) {
        CustomerBook current = book;
        return current == null || recipients.isEmpty()
                ? Set.of(Customer.NONE)
                : recipients.stream().map(current::customerOf).collect(Collectors.toSet());
    }

    /** One envelope for each customer among the recipients. */
    List<Envelope> byCustomer(Envelope envelope) {
        CustomerBook current = book;
        if (current == null || envelope.isSpooled() || envelope.recipients().isEmpty()) {
            return List.of(envelope);
        }
        Map<Customer, List<Recipient>> parts = new LinkedHashMap<>();
        for (Recipient recipient : envelope.recipients()) {
            parts.computeIfAbsent(current.customerOf(recipient.address()), customer -> new ArrayList<>())
                    .add(recipient);
        }
        List<Envelope> envelopes = new ArrayList<>();
        parts.forEach(
                (customer, recipients) -> envelopes.add(envelope.to(recipients).of(customer)));
        return envelopes;
    }

    Allowance allowance(Customer customer) {
        if (!customer.isNone() && usage(customer).bytes() + spooled.getOrDefault(customer, 0L) >= limit(customer)) {
            return Allowance.OVER_QUEUE_LIMIT;
        }
        return isOverShare(customer, 0) ? Allowance.OVER_DISK_SHARE : Allowance.OPEN;
    }

    private long limit(Customer customer) {
        CustomerBook current = book;
        return current == null
                ? Long.MAX_VALUE
                : current.terms(customer).queueLimit().orElse(Long.MAX_VALUE);
    }

    /** @param own arriving bytes that are not to be held against the customer */
    boolean isOverShare(Customer customer, long own) {
        long weight = stored.getOrDefault(customer, PileCounts.Count.NONE).weight()
                + spooled.getOrDefault(customer, 0L)
                + arriving.getOrDefault(customer, 0L);
        return room.isShortFor(weight - own);
    }

    Usage usage(Customer customer) {
        return stored.getOrDefault(customer, PileCounts.Count.NONE).usage();
    }

    Map<Customer, Usage> usage() {
        Map<Customer, Usage> all = new TreeMap<>();
        stored.forEach((customer, count) -> all.put(customer, count.usage()));
        return all;
    }

    void arriving(Customer customer, long bytes) {
        add(arriving, customer, bytes);
    }

    void added(Entry entry) {
        count(entry, entry.body().size());
    }

    void removed(Entry entry) {
        count(entry, -entry.body().size());
    }

    private void count(Entry entry, long bytes) {
        touched.add(entry.envelope().customer());
        if (entry.envelope().isSpooled()) {
            customersOf(entry.envelope().addresses()).forEach(customer -> add(spooled, customer, bytes));
        }
    }

    private static void add(Map<Customer, Long> sums, Customer customer, long bytes) {
        sums.compute(customer, (key, before) -> {
            long sum = bytes + (before == null ? 0 : before);
            return sum > 0 ? sum : null;
        });
    }

    /** After each commit, for those customers alone that a stale count could let past a limit. */
    void recountCustomers(QueueDb db) throws SQLException {
        boolean tight = room.isTight();
        for (Customer customer : touched) {
            if (!customer.isNone() && (tight || limit(customer) != Long.MAX_VALUE)) {
                recount(db, customer);
            } else {
                stale.add(customer);
            }
        }
        touched.clear();
    }

    void recountTheRest(QueueDb db) throws SQLException {
        for (Customer customer : stale) {
            recount(db, customer);
        }
        stale.clear();
        // What a change of routes or the operator has left over.
        if (!spooled.isEmpty() && Pile.firstDue(db, Lane.SPOOL_PREFIX, 1).isEmpty()) {
            spooled.clear();
        }
    }

    private void recount(QueueDb db, Customer customer) throws SQLException {
        PileCounts.Count count = PileCounts.of(db, customer);
        if (count.equals(PileCounts.Count.NONE)) {
            stored.remove(customer);
        } else {
            stored.put(customer, count);
        }
    }

    void recountAll(QueueDb db) throws SQLException {
        Map<Customer, PileCounts.Count> all = PileCounts.all(db);
        stored.putAll(all);
        stored.keySet().retainAll(all.keySet());
    }
}
