package org.jamesdnsbl.core.history;

import java.net.InetAddress;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jspecify.annotations.Nullable;

/**
 * One recipient of one transaction.
 *
 * @param id names this transaction alone, and is the queue id if the message is taken
 * @param context the filtering context, or empty
 * @param customer who may see the row
 */
public record Offer(
        String id, @Nullable InetAddress client, Address from, Address to, String context, Customer customer) {}
