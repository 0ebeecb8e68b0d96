package org.jamesdnsbl.core.forward;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.core.customer.Customer;

/**
 * The mail that waits for one host's connections. Customers take turns, whichever lanes they come by. None gets the
 * last free connection while it holds another, so mail that a primary is slow to take delays only its own customer.
 */
final class Line {
    /** A customer stops growing when it holds this many connections for each that is still free. */
    private static final int HELD_PER_FREE = 3;

    private static final class Share {
        final Deque<Parcel> waiting = new ArrayDeque<>();
        int sending;
    }

    /** In the order of their turns. */
    private final Map<Customer, Share> shares = new LinkedHashMap<>();

    private int waiting;
    private int sending;

    void add(Parcel parcel) {
        Deque<Parcel> own = shares.computeIfAbsent(parcel.customer(), first -> new Share()).waiting;
        if (parcel.retries() > 0) {
            own.addFirst(parcel);
        } else {
            own.add(parcel);
        }
        waiting++;
    }

    boolean isEmpty() {
        return waiting == 0;
    }

    /** How many more connections could be used now, counting no further than {@code enough}. */
    int wanted(int limit, int enough) {
        int wanted = 0;
        for (Iterator<Share> each = shares.values().iterator(); each.hasNext() && wanted < enough; ) {
            Share share = each.next();
            for (int n = 0; n < share.waiting.size() && mayTake(share.sending + n, limit - sending - wanted); n++) {
                wanted++;
            }
        }
        return Math.min(wanted, enough);
    }

    private static boolean mayTake(int holds, int free) {
        return holds == 0 || holds < HELD_PER_FREE * (free - 1);
    }

    /** Only if something is {@link #wanted}. */
    Parcel next(int limit) {
        for (Share share : shares.values()) {
            if (!share.waiting.isEmpty() && mayTake(share.sending, limit - sending)) {
                Parcel parcel = share.waiting.remove();
                shares.remove(parcel.customer());
                shares.put(parcel.customer(), share);
                share.sending++;
                sending++;
                waiting--;
                return parcel;
            }
        }
        throw new IllegalStateException("it is nobody's turn");
    }

    void done(Parcel parcel) {
        sending--;
        shares.computeIfPresent(
                parcel.customer(), (customer, share) -> --share.sending == 0 && share.waiting.isEmpty() ? null : share);
    }

    /** Removes all that waits, in the order of turns. */
    List<Parcel> drain() {
        List<Parcel> all = new ArrayList<>(waiting);
        for (Share share : shares.values()) {
            all.addAll(share.waiting);
            share.waiting.clear();
        }
        shares.values().removeIf(share -> share.sending == 0);
        waiting = 0;
        return all;
    }
}
