package org.jamesdnsbl.core.forward;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.LaneWatcher;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The forwarder's one thread. It opens a destination for each lane that has mail, and keeps the clocks going. */
final class Dispatcher implements Executor, LaneWatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    private static final long TICK_MILLIS = 250;
    /** Lanes to primaries are as many as the configuration says; lanes by MX are as many as senders choose. */
    private static final int MAX_ACTIVE_DOMAINS = 100;

    private static final Duration STOP_GRACE = Duration.ofSeconds(5);
    private static final Duration START_UP = Duration.ofSeconds(3);
    private static final long NEVER = Long.MAX_VALUE;

    private final ScheduledExecutorService thread = Threads.timer("forward");
    private final MailStore store;
    private final SmtpClient client;
    private final MailExchangers exchangers;
    private final Settlement settlement;
    private final Schedule schedule;
    private final HeldSummary summary;
    private final Map<String, Destination> destinations = new HashMap<>();
    private final Map<Endpoint, Host> hosts = new HashMap<>();
    private final Set<CompletableFuture<Void>> inFlight = ConcurrentHashMap.newKeySet();
    /** By lane: whether to make all its mail due. Gathered until the next tick, so a flood of ETRN costs one try. */
    private final Map<String, Boolean> flushes = new ConcurrentHashMap<>();

    private final CompletableFuture<Void> startedUp = new CompletableFuture<>();
    private final Lane released;
    private int activeDomains;
    /** When a lane by MX that is not open may have mail due. */
    private long nextSearch;

    private boolean searching;
    private volatile boolean running;

    Dispatcher(
            MailStore store,
            SmtpClient client,
            MailExchangers exchangers,
            Settlement settlement,
            Schedule schedule,
            HeldSummary summary) {
        this.store = store;
        this.client = client;
        this.exchangers = exchangers;
        this.settlement = settlement;
        this.schedule = schedule;
        this.summary = summary;
        this.released = store.openLane(Lane.RELEASED, () -> execute(this::routeReleased));
    }

    void start() {
        running = true;
        store.watch(this);
        for (Way.Kind kind : List.of(Way.Kind.RELAY, Way.Kind.GATEWAY)) {
            store.firstDue(kind.prefix(), Integer.MAX_VALUE)
                    .thenAcceptAsync(
                            lanes -> lanes.keySet().forEach(lane -> open(lane).ifPresent(Destination::routesChanged)),
                            this);
        }
        thread.scheduleWithFixedDelay(() -> guarded(this::tick), 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
        thread.schedule(() -> startedUp.complete(null), START_UP.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** For long chores, which must not take the processor from a server that is still starting. */
    void afterStartUp(Runnable chore) {
        startedUp.thenRunAsync(() -> guarded(chore), this);
    }

    @Override
    public void execute(Runnable task) {
        try {
            thread.execute(() -> guarded(task));
        } catch (RejectedExecutionException e) {
            LOG.debug("stopped; what is unfinished stays in the store", e);
        }
    }

    private static void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("a fault in forwarding; the mail stays in the store", e);
        }
    }

    private void tick() {
        if (!running) {
            return;
        }
        List.copyOf(hosts.values()).forEach(Host::tick);
        hosts.values().removeIf(Host::isUnused);
        for (String lane : List.copyOf(flushes.keySet())) {
            boolean everything = Boolean.TRUE.equals(flushes.remove(lane));
            open(lane).ifPresent(destination -> destination.flush(everything));
        }
        destinations.values().removeIf(this::closeIfIdle);
        search();
        summary.tick();
    }

    private boolean closeIfIdle(Destination destination) {
        OptionalLong nextDue = destination.closeIfIdle();
        if (nextDue.isPresent() && destination.isByMx()) {
            activeDomains--;
            nextSearch = Math.min(nextSearch, nextDue.getAsLong());
        }
        return nextDue.isPresent();
    }

    private void search() {
        if (searching || nextSearch > schedule.now() || activeDomains >= MAX_ACTIVE_DOMAINS) {
            return;
        }
        searching = true;
        nextSearch = NEVER;
        store.firstDue(Way.Kind.MX.prefix(), 2 * MAX_ACTIVE_DOMAINS + 1)
                .whenCompleteAsync(
                        (lanes, failure) -> {
                            searching = false;
                            if (failure == null) {
                                lanes.forEach(this::attend);
                            } else {
                                nextSearch = schedule.nextTry(0);
                            }
                        },
                        this);
    }

    private void attend(String lane, long due) {
        if (lane.startsWith(Way.Kind.MX.prefix()) && due > schedule.now()) {
            nextSearch = Math.min(nextSearch, due);
        } else {
            open(lane).ifPresent(Destination::pump);
        }
    }

    /** Empty if the lane leads nowhere, or must wait for a place among the active domains. */
    private Optional<Destination> open(String lane) {
        Destination known = destinations.get(lane);
        Optional<Way> way = Way.ofLane(lane);
        if (known != null || way.isEmpty()) {
            return Optional.ofNullable(known);
        }
        if (way.get().isByMx()) {
            if (activeDomains >= MAX_ACTIVE_DOMAINS) {
                nextSearch = 0;
                return Optional.empty();
            }
            activeDomains++;
        }
        Destination destination = new Destination(way.get(), this, store, settlement, schedule);
        destinations.put(lane, destination);
        return Optional.of(destination);
    }

    private void routeReleased() {
        for (Optional<Entry> entry = released.claim(); entry.isPresent(); entry = released.claim()) {
            LOG.info("id={} was released", Printable.line(entry.get().envelope().id()));
            track(settlement.reroute(released, entry.get()));
        }
    }

    @Override
    public void unattended(String lane, long due) {
        execute(() -> attend(lane, due));
    }

    @Override
    public void changedOutside() {
        execute(() -> nextSearch = 0);
    }

    @Override
    public void flushRequested(String lane) {
        flushes.putIfAbsent(lane, false);
    }

    void flushEverything(String lane) {
        flushes.put(lane, true);
    }

    void routesChanged() {
        execute(() -> destinations.values().forEach(Destination::routesChanged));
    }

    Host host(Endpoint endpoint) {
        return hosts.computeIfAbsent(endpoint, key -> new Host(key, client, schedule, this));
    }

    MailExchangers exchangers() {
        return exchangers;
    }

    boolean isStopping() {
        return !running;
    }

    /** Notes work that stopping should wait for. */
    @SuppressWarnings("CollectionUndefinedEquality") // A CompletableFuture equals only itself.
    void track(CompletableFuture<Void> work) {
        inFlight.add(work);
        work.whenComplete((done, failure) -> {
            inFlight.remove(work);
            if (failure != null && running) {
                LOG.error("cannot record a delivery; the mail stays in the store until the next start", failure);
            }
        });
    }

    /** Gives transactions in flight a few seconds. Those that take longer are cut off, and their mail stays stored. */
    void stop() {
        running = false;
        if (thread.isShutdown()) {
            return;
        }
        CompletableFuture.supplyAsync(() -> inFlight.toArray(new CompletableFuture<?>[0]), this)
                .thenCompose(CompletableFuture::allOf)
                .exceptionally(failure -> null)
                .completeOnTimeout(null, STOP_GRACE.toMillis(), TimeUnit.MILLISECONDS)
                .thenRunAsync(() -> hosts.values().forEach(Host::close), this)
                .join();
        thread.shutdown();
    }
}
