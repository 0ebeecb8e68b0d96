package org.jamesdnsbl.core.forward;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.LaneWatcher;
import org.jamesdnsbl.core.queue.MailStore;

/** Opens a destination for each lane that has mail, and passes time and news on to all the parts. */
final class Dispatcher implements LaneWatcher {
    /** Lanes to primaries are as many as the configuration says; lanes by MX are as many as senders choose. */
    private static final int MAX_BUSY_DOMAINS = 100;
    /** With those that wait for DNS or a greeting, which must not keep the others out. */
    private static final int MAX_OPEN_DOMAINS = 500;

    private static final long NEVER = Long.MAX_VALUE;

    private final Means means;
    private final MailStore store;
    private final Schedule schedule;
    private final Executor loop;
    private final Map<String, Destination> destinations = new LinkedHashMap<>();
    /** Whether to make all of the lane's mail due, too. */
    private final Map<Way, Boolean> flushes = new HashMap<>();

    private final EtrnRequests etrn;
    private final HeldSummary summary;
    private final DelayNotices delays;
    private final Lane released;
    private final Sweep held;
    private int openDomains;
    private int stalledDomains;
    /** When a lane by MX that is not open may have mail due. */
    private long nextSearch;

    private boolean searching;
    private boolean started;

    Dispatcher(Means means) {
        this.means = means;
        this.store = means.store();
        this.schedule = means.schedule();
        this.loop = means.loop();
        this.etrn = new EtrnRequests(schedule);
        this.summary = new HeldSummary(means);
        this.delays = new DelayNotices(means);
        this.released = store.openLane(Lane.RELEASED, () -> loop.execute(this::routeReleased));
        this.held = new Sweep(
                store.openLane(Lane.HELD, () -> {}),
                means,
                entry -> means.router().hasRouteAgain(entry.envelope()),
                means.settlement()::resume);
    }

    void start() {
        store.limitPauses(Duration.ofMillis(schedule.longestPause()));
        loop.execute(() -> {
            started = true;
            store.watch(this);
            held.atStart();
            for (Way.Kind kind : List.of(Way.Kind.RELAY, Way.Kind.GATEWAY)) {
                store.firstDue(kind.prefix(), Integer.MAX_VALUE)
                        .thenAcceptAsync(
                                lanes -> lanes.keySet()
                                        .forEach(lane -> open(lane).ifPresent(Destination::atStart)),
                                loop);
            }
        });
    }

    /** On the loop, a few times a second. */
    void tick() {
        if (!started || means.inFlight().isStopping()) {
            return;
        }
        flush();
        means.hosts().tick();
        destinations.values().forEach(Destination::tick);
        stalledDomains = 0;
        destinations.values().removeIf(this::closeIfIdle);
        search();
        routeReleased();
        held.tick();
        summary.tick();
        delays.tick();
    }

    private boolean closeIfIdle(Destination destination) {
        OptionalLong nextDue = destination.closeIfIdle();
        if (destination.isByMx() && nextDue.isPresent()) {
            openDomains--;
            nextSearch = Math.min(nextSearch, nextDue.getAsLong());
        } else if (destination.isByMx() && destination.state() == DestinationState.STALLED) {
            stalledDomains++;
        }
        return nextDue.isPresent();
    }

    private boolean hasRoomForDomain() {
        return openDomains < MAX_OPEN_DOMAINS && openDomains - stalledDomains < MAX_BUSY_DOMAINS;
    }

    private void search() {
        if (searching || nextSearch > schedule.now() || !hasRoomForDomain()) {
            return;
        }
        searching = true;
        nextSearch = NEVER;
        store.firstDue(Way.Kind.MX.prefix(), openDomains + MAX_BUSY_DOMAINS + 1)
                .whenCompleteAsync(
                        (lanes, failure) -> {
                            searching = false;
                            if (failure == null) {
                                lanes.forEach(this::attend);
                            } else {
                                nextSearch = schedule.now() + schedule.firstPause();
                            }
                        },
                        loop);
    }

    private void attend(String lane, long due) {
        if (lane.startsWith(Way.Kind.MX.prefix()) && due > schedule.now()) {
            nextSearch = Math.min(nextSearch, due);
        } else {
            open(lane).ifPresent(Destination::feed);
        }
    }

    /** Empty if the lane leads nowhere, or must wait for a place among the open domains. */
    private Optional<Destination> open(String lane) {
        Destination known = destinations.get(lane);
        Optional<Way> way = Way.ofLane(lane);
        if (known != null || way.isEmpty()) {
            return Optional.ofNullable(known);
        }
        if (way.get().isByMx()) {
            if (!hasRoomForDomain()) {
                nextSearch = 0;
                return Optional.empty();
            }
            openDomains++;
        }
        Destination destination = new Destination(way.get(), means);
        destinations.put(lane, destination);
        return Optional.of(destination);
    }

    private void routeReleased() {
        for (Optional<Entry> entry = released.claim(); entry.isPresent(); entry = released.claim()) {
            means.settlement().reroute(released, entry.get());
        }
    }

    /** A primary's lane that is not open has no mail, but the pauses of its hosts end all the same. */
    private void flush() {
        etrn.due().forEach(way -> flushes.put(way, true));
        if (flushes.isEmpty()) {
            return;
        }
        Set<Endpoint> names = new HashSet<>();
        boolean exchangers = flushes.keySet().stream().anyMatch(Way::isByMx);
        flushes.forEach((way, everything) -> {
            (way.isByMx() ? open(way.lane()) : Optional.ofNullable(destinations.get(way.lane())))
                    .ifPresent(destination -> destination.flush(everything));
            names.addAll(way.isByMx() ? List.of() : way.endpoints());
        });
        flushes.clear();
        means.hosts()
                .tryNow(target -> target.kind() == Way.Kind.MX
                        ? exchangers
                        : names.contains(target.peer().endpoint()));
    }

    @Override
    public void unattended(String lane, long due) {
        loop.execute(() -> attend(lane, due));
    }

    @Override
    public void changedOutside() {
        loop.execute(() -> {
            nextSearch = 0;
            destinations.values().forEach(Destination::storeChanged);
            means.hosts().recall();
        });
    }

    @Override
    public void regrouped() {
        routesChanged();
    }

    @Override
    public void flushRequested(String lane) {
        flush(lane, false);
    }

    /** @param everything also the messages that have a later time of their own */
    void flush(String lane, boolean everything) {
        loop.execute(() -> {
            Way.ofLane(lane).ifPresent(way -> flushes.merge(way, everything, Boolean::logicalOr));
            // Behind the other lanes that the same command flushes, and ahead of the mail that it has made due.
            loop.execute(this::flush);
        });
    }

    void etrn(Set<Route> routes) {
        etrn.add(routes);
    }

    void routesChanged() {
        loop.execute(() -> {
            means.hosts().recall();
            destinations.values().forEach(Destination::routesChanged);
            held.request();
        });
    }

    /** Gives transfers in flight some time. Those that take longer are cut off, and their mail stays stored. */
    CompletableFuture<Void> stop(Duration grace) {
        return CompletableFuture.supplyAsync(means.inFlight()::stop, loop)
                .thenCompose(Function.identity())
                .completeOnTimeout(null, grace.toMillis(), TimeUnit.MILLISECONDS)
                .thenRunAsync(means.hosts()::close, loop);
    }
}
