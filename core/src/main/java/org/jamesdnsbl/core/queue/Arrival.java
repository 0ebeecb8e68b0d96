package org.jamesdnsbl.core.queue;

import java.util.Set;
import org.jamesdnsbl.core.customer.Customer;

/** The room that one message takes while a client is still sending it. Nothing here blocks. */
public final class Arrival implements AutoCloseable {
    private final DiskRoom room;
    private final Shares shares;
    private final Set<Customer> customers;
    private long bytes;
    private boolean closed;

    Arrival(DiskRoom room, Shares shares, Set<Customer> customers) {
        this.room = room;
        this.shares = shares;
        this.customers = customers;
    }

    /** @return false if the disk is full, or all of the message's customers are past their share: defer the message */
    public synchronized boolean grow(long more) {
        if (closed
                || customers.stream().allMatch(customer -> shares.isOverShare(customer, bytes))
                || !room.arrive(more)) {
            return false;
        }
        bytes += more;
        customers.forEach(customer -> shares.arriving(customer, more));
        return true;
    }

    /** Gives the room back: when the message is abandoned, or just before it is handed to the store. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            room.arrived(bytes);
            customers.forEach(customer -> shares.arriving(customer, -bytes));
        }
    }
}
