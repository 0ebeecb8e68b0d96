package org.jamesdnsbl.core.queue;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The lanes that have a consumer, and the one party that hears of all the others. */
final class Lanes {
    private final Map<String, Lane> open = new ConcurrentHashMap<>();
    private volatile @Nullable LaneWatcher watcher;

    void watch(LaneWatcher newWatcher) {
        watcher = newWatcher;
    }

    void add(Lane lane) {
        if (open.putIfAbsent(lane.name(), lane) != null) {
            throw new IllegalStateException("the lane " + lane.name() + " has a consumer already");
        }
    }

    void remove(Lane lane) {
        open.remove(lane.name(), lane);
    }

    void arrived(Entry entry) {
        Envelope envelope = entry.envelope();
        Lane lane = open.get(envelope.lane());
        if (lane == null || !lane.offer(entry)) {
            tell(listener -> listener.unattended(envelope.lane(), envelope.due()));
        }
    }

    void wakeDue() {
        open.values().forEach(Lane::wakeIfDue);
    }

    /** After another connection has changed the file, nothing that was read ahead can be trusted. */
    void reload() {
        open.values().forEach(Lane::reload);
        tell(LaneWatcher::changedOutside);
    }

    void flushRequested(String lane) {
        tell(listener -> listener.flushRequested(lane));
    }

    private void tell(Consumer<LaneWatcher> news) {
        LaneWatcher listener = watcher;
        if (listener != null) {
            news.accept(listener);
        }
    }
}
