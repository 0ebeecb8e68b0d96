package org.jamesdnsbl.core.queue;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The lanes that have a consumer, and the one party that hears of all the others. */
final class OpenLanes {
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

    void reload(String name) {
        Lane lane = open.get(name);
        if (lane != null) {
            lane.reload();
        } else {
            tell(LaneWatcher::changedOutside);
        }
    }

    /** Why the whole lane waits, if it does. */
    Optional<String> outage(String name) {
        return Optional.ofNullable(open.get(name)).flatMap(Lane::outage);
    }

    void regrouped() {
        tell(LaneWatcher::regrouped);
    }

    /** Takes an entry out of what its lane has read ahead. False if it is claimed. */
    boolean withdraw(Entry entry) {
        Lane lane = open.get(entry.envelope().lane());
        return lane == null || lane.withdraw(entry);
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
