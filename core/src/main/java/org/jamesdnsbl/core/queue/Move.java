package org.jamesdnsbl.core.queue;

import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;

/**
 * One change in where a message stands, for some of its recipients.
 *
 * @param time milliseconds since 1970
 * @param id the queue id
 * @param text the destination, the primary's words, the reason for holding, or who released or deleted it
 */
public record Move(
        long time, Kind kind, String id, Address sender, List<Address> recipients, Customer customer, String text) {
    /** The names are stored. After the first three, the mail is waiting. */
    public enum Kind {
        WAITING,
        TRIED,
        RELEASED,
        HELD,
        DELIVERED,
        BOUNCED,
        DELETED
    }

    static Move of(long time, Kind kind, Envelope envelope, List<Address> recipients, String text) {
        return new Move(time, kind, envelope.messageId(), envelope.sender(), recipients, envelope.customer(), text);
    }
}
