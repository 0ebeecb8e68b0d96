package org.jamesdnsbl.core.forward;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Lane;
import org.jspecify.annotations.Nullable;

/**
 * Walks a whole lane, a page at a time, for mail that a change of routes has left in the wrong place, and that no
 * delivery would come across while its hosts are down. On the loop alone.
 */
final class Sweep {
    /** Mail that was routed just before the change may be stored just after it, so each walk is followed by a second. */
    private static final long SECOND_WALK_MILLIS = 2000;
    /** A long walk must not take the processor from a server that is still starting. */
    private static final long START_UP_MILLIS = 3000;

    private static final long NEVER = Long.MAX_VALUE;

    private final Lane lane;
    private final Means means;
    private final Predicate<Entry> isStray;
    private final BiFunction<Lane, Entry, CompletableFuture<Void>> move;
    private long nextWalk = NEVER;
    private boolean running;
    /** Where a walk that has paused goes on. */
    private @Nullable Entry pausedAt;

    private long pausedUntil;

    Sweep(Lane lane, Means means, Predicate<Entry> isStray, BiFunction<Lane, Entry, CompletableFuture<Void>> move) {
        this.lane = lane;
        this.means = means;
        this.isStray = isStray;
        this.move = move;
    }

    boolean isRunning() {
        return running;
    }

    /** One walk: no mail can be on its way by older routes. */
    void atStart() {
        pausedUntil = means.schedule().ticks() + START_UP_MILLIS;
        begin();
    }

    void request() {
        pausedUntil = 0;
        running &= pausedAt == null;
        pausedAt = null;
        nextWalk = means.schedule().ticks() + SECOND_WALK_MILLIS;
        begin();
    }

    /** Entries have changed places, so a walk that is under way may miss some. */
    void disturbed() {
        if (running) {
            nextWalk = Math.min(nextWalk, means.schedule().ticks() + SECOND_WALK_MILLIS);
        }
    }

    void tick() {
        long now = means.schedule().ticks();
        Entry after = pausedAt;
        if (after != null && pausedUntil <= now) {
            pausedAt = null;
            walk(after);
        } else if (!running && nextWalk <= now) {
            nextWalk = NEVER;
            begin();
        }
    }

    private void begin() {
        if (!running) {
            running = true;
            walk(null);
        }
    }

    private void walk(@Nullable Entry after) {
        lane.page(after)
                .thenComposeAsync(page -> visit(page).thenApply(done -> page), means.loop())
                .whenCompleteAsync(
                        (page, failure) -> {
                            if (failure != null) {
                                running = false;
                                nextWalk = means.schedule().ticks()
                                        + means.schedule().firstPause();
                            } else if (page.isEmpty() || means.inFlight().isStopping()) {
                                running = false;
                            } else if (page.size() == Lane.PAGE
                                    && means.schedule().ticks() < pausedUntil) {
                                pausedAt = page.get(page.size() - 1);
                            } else {
                                walk(page.get(page.size() - 1));
                            }
                        },
                        means.loop());
    }

    /** A stray that is claimed is being tried, and what becomes of it is routed anew. */
    private CompletableFuture<Void> visit(List<Entry> page) {
        List<CompletableFuture<Void>> moves = new ArrayList<>();
        for (Entry entry : page) {
            if (isStray.test(entry) && lane.claim(entry)) {
                moves.add(move.apply(lane, entry));
            }
        }
        return CompletableFuture.allOf(moves.toArray(CompletableFuture<?>[]::new));
    }
}
