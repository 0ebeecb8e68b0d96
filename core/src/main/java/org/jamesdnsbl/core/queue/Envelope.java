package org.jamesdnsbl.core.queue;

import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Submission.Recipient;

/**
 * Where a message waits, and for whom. Times are milliseconds since 1970.
 *
 * @param due when it may next be taken; in the held lane, when it was held
 * @param routed whether it was accepted for a primary, and so must never be sent anywhere else
 * @param note why it waits or is held
 * @param details whatever else the lane's consumer needs; the store does not read it
 * @param customer whose mail it is. The store sets it, and splits an envelope whose recipients differ in this
 */
public record Envelope(
        String lane,
        String id,
        Address sender,
        List<Recipient> recipients,
        long arrived,
        long due,
        int tries,
        boolean routed,
        String note,
        String details,
        Customer customer) {
    private static final int OBJECT_BYTES = 256;

    public Envelope(
            String lane,
            String id,
            Address sender,
            List<Recipient> recipients,
            long arrived,
            long due,
            int tries,
            boolean routed,
            String note,
            String details) {
        this(lane, id, sender, recipients, arrived, due, tries, routed, note, details, Customer.NONE);
    }

    /** Mail that has just arrived, and is in no lane yet. */
    public static Envelope fresh(String id, Address sender, List<Recipient> recipients, long now) {
        return new Envelope("", id, sender, recipients, now, now, 0, false, "", "");
    }

    public Envelope in(String newLane, boolean isRouted) {
        return new Envelope(newLane, id, sender, recipients, arrived, due, tries, isRouted, note, details, customer);
    }

    public Envelope to(List<Recipient> some) {
        return new Envelope(lane, id, sender, some, arrived, due, tries, routed, note, details, customer);
    }

    public Envelope with(long newDue, String newDetails) {
        return new Envelope(lane, id, sender, recipients, arrived, newDue, tries, routed, note, newDetails, customer);
    }

    public Envelope deferred(long until, String why) {
        return new Envelope(lane, id, sender, recipients, arrived, until, tries + 1, routed, why, details, customer);
    }

    public Envelope held(long now, String why) {
        return new Envelope(Lane.HELD, id, sender, recipients, arrived, now, tries, routed, why, "", customer);
    }

    public Envelope of(Customer owner) {
        return new Envelope(lane, id, sender, recipients, arrived, due, tries, routed, note, details, owner);
    }

    /** Sent on by the operator, with a new lifetime. */
    Envelope released(long now) {
        return new Envelope(Lane.RELEASED, id, sender, recipients, now, now, 0, routed, "", details, customer);
    }

    /** In the spool, the id is James's name for the mail, which grows a suffix when it is split. */
    String messageId() {
        int mark = isSpooled() ? id.indexOf('!') : -1;
        return mark <= 0 ? id : id.substring(0, id.charAt(mark - 1) == '-' ? mark - 1 : mark);
    }

    /** Roughly the heap that it takes. A thousand long addresses make megabytes. */
    long weight() {
        long bytes = details.length();
        for (Recipient recipient : recipients) {
            bytes += OBJECT_BYTES + 3L * recipient.address().text().length();
            for (String header : recipient.headers()) {
                bytes += header.length();
            }
        }
        return bytes;
    }

    boolean isHeld() {
        return lane.equals(Lane.HELD);
    }

    boolean isSpooled() {
        return lane.startsWith(Lane.SPOOL_PREFIX);
    }

    public List<Address> addresses() {
        return recipients.stream().map(Recipient::address).toList();
    }
}
