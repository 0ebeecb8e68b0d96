package org.jamesdnsbl.core.forward;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Lane;
import org.jspecify.annotations.Nullable;

/**
 * Walks a whole lane, a page at a time, for what no delivery would come across while its hosts are down: mail whose
 * route has changed, and mail that has waited too long. Used on the dispatcher's thread alone.
 */
final class Sweep {
    /** A large backlog expires a message at a time; walking it for each would never end. */
    private static final int MAX_WALKS_PER_LIFETIME = 1000;

    private final Lane lane;
    private final Settlement settlement;
    private final Schedule schedule;
    private final Dispatcher dispatcher;
    private boolean running;
    private boolean again;
    private long nextExpiry;

    Sweep(Lane lane, Settlement settlement, Schedule schedule, Dispatcher dispatcher) {
        this.lane = lane;
        this.settlement = settlement;
        this.schedule = schedule;
        this.dispatcher = dispatcher;
    }

    boolean isRunning() {
        return running;
    }

    void reroute() {
        again = running;
        if (!running) {
            begin(null);
        }
    }

    /** Called only while the hosts are down, so mail that aged while we were stopped still gets its try. */
    void expire(Result lastTry) {
        if (!running && nextExpiry <= schedule.now()) {
            begin(lastTry);
        }
    }

    private void begin(@Nullable Result lastTry) {
        running = true;
        nextExpiry = schedule.now() + schedule.lifetime();
        walk(null, lastTry);
    }

    private void walk(@Nullable Entry after, @Nullable Result lastTry) {
        lane.page(after)
                .thenComposeAsync(page -> visit(page, lastTry).thenApply(done -> page), dispatcher)
                .whenCompleteAsync(
                        (page, failure) -> {
                            if (failure == null && page.size() == Lane.PAGE) {
                                dispatcher.afterStartUp(() -> walk(page.get(Lane.PAGE - 1), lastTry));
                            } else {
                                end(failure == null, lastTry != null);
                            }
                        },
                        dispatcher);
    }

    private CompletableFuture<Void> visit(List<Entry> page, @Nullable Result lastTry) {
        List<CompletableFuture<Void>> moves = new ArrayList<>();
        for (Entry entry : page) {
            boolean fits = settlement.fits(entry);
            if (!fits && lane.claim(entry)) {
                moves.add(settlement.reroute(lane, entry));
            } else if (lastTry != null && schedule.hasExpired(entry.envelope()) && lane.claim(entry)) {
                moves.add(settlement.settleAll(lane, entry, lastTry));
            } else {
                nextExpiry = Math.min(nextExpiry, schedule.expiry(entry.envelope()));
            }
        }
        return CompletableFuture.allOf(moves.toArray(CompletableFuture<?>[]::new));
    }

    private void end(boolean complete, boolean wasExpiring) {
        running = false;
        if (wasExpiring || !complete) {
            long earliest = schedule.now() + schedule.lifetime() / MAX_WALKS_PER_LIFETIME;
            nextExpiry = complete ? Math.max(nextExpiry, earliest) : earliest;
        }
        if (again) {
            reroute();
        }
    }
}
