package org.jamesdnsbl.core.forward;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Entry;

/** A claimed entry on its way to a host. It ends in exactly one {@link Owner#tried}, or with its owner. */
final class Parcel {
    interface Owner {
        /** The host will not send it after all. */
        void returned(Parcel parcel);

        /** It has a connection. */
        void sending(Parcel parcel);

        /** The connection was worn out, and nothing was learned. */
        void unsent(Parcel parcel);

        /** @return completes once the results are stored */
        CompletableFuture<Void> tried(Parcel parcel, Target target, List<Result> results);
    }

    private final Entry entry;
    private final Owner owner;
    private final int edition;
    private final long claimedAt;
    private List<String> passedBy;
    private int retries;

    /** @param edition counts the changes that the operator had made to the store when the entry was claimed */
    Parcel(Entry entry, Owner owner, int edition, long claimedAt) {
        this.entry = entry;
        this.owner = owner;
        this.edition = edition;
        this.claimedAt = claimedAt;
        String marks = entry.envelope().details();
        this.passedBy = marks.isEmpty() ? List.of() : List.of(marks.split(" "));
    }

    Entry entry() {
        return entry;
    }

    Owner owner() {
        return owner;
    }

    int edition() {
        return edition;
    }

    Customer customer() {
        return entry.envelope().customer();
    }

    /** The {@link Target#mark}s of the hosts that have passed it on since its last pause. */
    List<String> passedBy() {
        return passedBy;
    }

    /** Waiting for a slow host counts as a pause, after which those that passed it on deserve another try. */
    void forgetHostsAfterPause(Schedule schedule) {
        if (!passedBy.isEmpty()
                && schedule.ticks() - claimedAt
                        >= Math.max(
                                Schedule.STALL_MILLIS,
                                schedule.pause(entry.envelope().tries()))) {
            passedBy = List.of();
        }
    }

    int retries() {
        return retries;
    }

    void sendBack() {
        owner.returned(this);
    }

    void retry() {
        retries++;
        owner.unsent(this);
    }
}
