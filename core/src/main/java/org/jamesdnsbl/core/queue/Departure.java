package org.jamesdnsbl.core.queue;

import java.util.List;
import org.jamesdnsbl.core.address.Address;

/**
 * Recipients whose mail leaves the store for good.
 *
 * @param text what the history shows, such as the primary's reply
 */
public record Departure(List<Address> recipients, boolean delivered, String text) {
    public static Departure delivered(List<Address> recipients, String text) {
        return new Departure(recipients, true, text);
    }

    public static Departure bounced(List<Address> recipients, String text) {
        return new Departure(recipients, false, text);
    }
}
