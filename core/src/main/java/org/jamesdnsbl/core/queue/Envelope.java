package org.jamesdnsbl.core.queue;

import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.Submission.Recipient;

/**
 * Where a message waits, and for whom. Times are milliseconds since 1970.
 *
 * @param due when it may next be taken; in the held lane, when it was held
 * @param routed whether it was accepted for a primary, and so must never be sent anywhere else
 * @param note why it waits or is held
 * @param details whatever else the lane's consumer needs; the store does not read it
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
        String details) {

    /** Mail that has just arrived, and is in no lane yet. */
    public static Envelope fresh(String id, Address sender, List<Recipient> recipients, long now) {
        return new Envelope("", id, sender, recipients, now, now, 0, false, "", "");
    }

    public Envelope in(String newLane, boolean isRouted) {
        return new Envelope(newLane, id, sender, recipients, arrived, due, tries, isRouted, note, details);
    }

    public Envelope to(List<Recipient> some) {
        return new Envelope(lane, id, sender, some, arrived, due, tries, routed, note, details);
    }

    public Envelope with(long newDue, String newDetails) {
        return new Envelope(lane, id, sender, recipients, arrived, newDue, tries, routed, note, newDetails);
    }

    public Envelope deferred(long until, String why) {
        return new Envelope(lane, id, sender, recipients, arrived, until, tries + 1, routed, why, details);
    }

    public Envelope held(long now, String why) {
        return new Envelope(Lane.HELD, id, sender, recipients, arrived, now, tries, routed, why, "");
    }

    public List<Address> addresses() {
        return recipients.stream().map(Recipient::address).toList();
    }
}
