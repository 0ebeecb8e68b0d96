package org.jamesdnsbl.core.forward;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Lane;
import org.jspecify.annotations.Nullable;

/** What is done for a lane while all its hosts are down: listings and the history learn why, and old mail expires. */
final class LaneOutage {
    /** How soon new mail with a short lifetime, or a changed one, is noticed. */
    private static final long CHECK_MILLIS = 5000;

    private static final int MAX_TOLD = 128;

    private final Lane lane;
    private final Means means;
    private final Schedule schedule;
    private Choice.@Nullable Down noted;
    private boolean expiring;
    private long nextCheck;

    LaneOutage(Lane lane, Means means) {
        this.lane = lane;
        this.means = means;
        this.schedule = means.schedule();
    }

    /**
     * Returns an entry to the lane, with the reason as its note. So do those that were read ahead; the store itself
     * tells the history of mail that arrives from now on.
     */
    void putBack(Entry entry, Choice.Down down) {
        note(down);
        List<Entry> told = new ArrayList<>(List.of(entry));
        while (told.size() < MAX_TOLD) {
            Optional<Entry> next = lane.claim();
            if (next.isEmpty()) {
                break;
            }
            told.add(next.get());
        }
        told.forEach(one -> means.settlement().putBack(lane, one, down.errors()));
    }

    private void note(Choice.Down down) {
        if (!down.equals(noted)) {
            noted = down;
            lane.noteOutage(schedule.wallTime(down.until()), down.errors());
        }
    }

    /** Mail expires only here or after a try, so mail that aged while we were stopped still gets one. */
    void lasts(Choice.Down down) {
        note(down);
        lane.unload();
        if (!expiring && nextCheck <= schedule.ticks()) {
            expiring = true;
            nextCheck = schedule.ticks() + CHECK_MILLIS;
            lane.oldest()
                    .thenComposeAsync(oldest -> expire(oldest, Result.deferred(down.errors())), means.loop())
                    .whenCompleteAsync((done, failure) -> expiring = false, means.loop());
        }
    }

    /** A page for each customer in turn, so that a million messages are not all in memory. */
    private CompletableFuture<Void> expire(Map<Customer, Long> oldest, Result lastTry) {
        CompletableFuture<Void> done = completedFuture(null);
        for (Map.Entry<Customer, Long> pile : oldest.entrySet()) {
            long tooOld = schedule.now() - schedule.lifetime(pile.getKey());
            nextCheck = Math.min(nextCheck, schedule.ticks() + pile.getValue() - tooOld);
            if (pile.getValue() <= tooOld) {
                done = done.thenCompose(previous -> lane.arrivedBy(pile.getKey(), tooOld))
                        .thenComposeAsync(page -> expire(page, lastTry), means.loop());
            }
        }
        return done;
    }

    private CompletableFuture<Void> expire(List<Entry> page, Result lastTry) {
        List<CompletableFuture<Void>> ends = new ArrayList<>();
        for (Entry entry : page) {
            if (!means.inFlight().isStopping() && lane.claim(entry)) {
                ends.add(
                        means.router().fits(entry.envelope())
                                ? means.settlement().settleAll(lane, entry, lastTry)
                                : means.settlement().reroute(lane, entry));
            }
        }
        return CompletableFuture.allOf(ends.toArray(CompletableFuture<?>[]::new));
    }

    void end() {
        if (noted != null) {
            noted = null;
            lane.clearOutage();
        }
    }
}
