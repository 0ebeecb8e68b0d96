package org.jamesdnsbl.core.forward;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.smtp.SmtpException;
import org.jamesdnsbl.core.support.Failures;
import org.jspecify.annotations.Nullable;

/** Feeds one lane to the first of its hosts that is up. Used on the dispatcher's thread alone. */
final class Destination {
    /** How long a busy domain's exchangers are used before DNS is asked again. */
    private static final long MX_MILLIS = 60_000;

    private final Way way;
    private final Dispatcher dispatcher;
    private final Settlement settlement;
    private final Schedule schedule;
    private final Lane lane;
    private final Sweep sweep;
    private final Runnable pump = this::pump;
    private final AtomicBoolean woken = new AtomicBoolean();
    private MailExchangers.@Nullable Found found;
    private long foundUntil;
    private boolean resolving;
    private long notedTry;

    Destination(Way way, Dispatcher dispatcher, MailStore store, Settlement settlement, Schedule schedule) {
        this.way = way;
        this.dispatcher = dispatcher;
        this.settlement = settlement;
        this.schedule = schedule;
        this.lane = store.openLane(way.lane(), this::wake);
        this.sweep = new Sweep(lane, settlement, schedule, dispatcher);
        if (!way.isByMx()) {
            found = new MailExchangers.Found(way.endpoints(), Optional.empty());
            foundUntil = Long.MAX_VALUE;
        }
    }

    private void wake() {
        if (woken.compareAndSet(false, true)) {
            dispatcher.execute(() -> {
                woken.set(false);
                pump();
            });
        }
    }

    /** Starts as many deliveries as there are messages and connections. */
    void pump() {
        MailExchangers.Found known = found;
        if (dispatcher.isStopping()) {
            return;
        }
        if (known == null || foundUntil <= schedule.now()) {
            resolve();
        } else if (known.verdict().isPresent()) {
            settleReady(known.verdict().get());
        } else {
            feedFirstUp(hosts());
        }
    }

    private void feedFirstUp(List<Host> hosts) {
        List<Host> up = hosts.stream().filter(host -> !host.isDown()).toList();
        if (up.isEmpty()) {
            waitOut(hosts);
        }
        for (Host host : up) {
            feed(host);
            if (!host.wasSilent()) {
                return;
            }
        }
    }

    private void resolve() {
        if (!resolving && lane.ready() > 0) {
            resolving = true;
            dispatcher
                    .exchangers()
                    .find(way.target())
                    .whenCompleteAsync(
                            (answer, failure) -> {
                                resolving = false;
                                found = failure == null
                                        ? answer
                                        : MailExchangers.Found.none(Result.deferred(Failures.describe(failure)));
                                foundUntil = schedule.now() + MX_MILLIS;
                                pump();
                            },
                            dispatcher);
        }
    }

    private List<Host> hosts() {
        return found == null
                ? List.of()
                : found.hosts().stream().map(dispatcher::host).toList();
    }

    private void feed(Host host) {
        for (int ready = lane.ready(); ready > 0; ready = lane.ready()) {
            Optional<Session> session = host.take(ready, pump);
            if (session.isEmpty()) {
                return;
            }
            Optional<Entry> entry = claimFitting(session.get());
            if (entry.isEmpty()) {
                host.giveBack(session.get());
                return;
            }
            send(session.get(), entry.get());
        }
    }

    private Optional<Entry> claimFitting(Session session) {
        if (way.isByMx() && dispatcher.exchangers().isUs(session.connection)) {
            dropFrom(session.endpoint());
            return Optional.empty();
        }
        Optional<Entry> entry = lane.claim();
        while (entry.isPresent() && !settlement.fits(entry.get())) {
            settlement.reroute(lane, entry.get());
            entry = lane.claim();
        }
        return entry;
    }

    /** Keeps only the exchangers that rank before one that turned out to be us. */
    private void dropFrom(Endpoint us) {
        List<Endpoint> better = hosts().stream()
                .map(Host::endpoint)
                .takeWhile(host -> !host.equals(us))
                .toList();
        found = new MailExchangers.Found(
                better, better.isEmpty() ? Optional.of(MailExchangers.LOOP) : Optional.empty());
        wake();
    }

    private void send(Session session, Entry entry) {
        clearOutage();
        Transaction transaction = new Transaction(session, entry);
        dispatcher.track(transaction
                .run()
                .handleAsync(
                        (results, failure) -> {
                            CompletableFuture<Void> settled;
                            if (failure == null) {
                                session.host.answered();
                                settled = settlement.settle(lane, entry, results);
                            } else {
                                session.connection.close();
                                settled = broken(session, entry, transaction.sentMessage(), failure);
                            }
                            session.used = true;
                            session.host.giveBack(session);
                            return settled;
                        },
                        dispatcher)
                .thenCompose(Function.identity()));
    }

    private CompletableFuture<Void> broken(Session session, Entry entry, boolean sentMessage, Throwable failure) {
        boolean timedOut = Failures.unwrap(failure) instanceof SmtpException smtp && smtp.isTimeout();
        if (dispatcher.isStopping() || (session.used && !sentMessage && !timedOut)) {
            return settlement.reroute(lane, entry);
        }
        String why = Failures.describe(failure);
        boolean hasStandIn = hosts().stream().anyMatch(other -> !other.equals(session.host) && !other.isDown());
        session.host.broke(entry.envelope().id(), why, hasStandIn);
        Result result = Result.deferred(session.endpoint() + ": " + why);
        return hasStandIn ? settlement.failOver(lane, entry, result) : settlement.settleAll(lane, entry, result);
    }

    /**
     * A primary's lane is left unread until a host may be tried again. Mail by MX is deferred message by message, so
     * that a dead domain gives up its place among the active ones.
     */
    private void waitOut(List<Host> hosts) {
        String error = hosts.stream().map(Host::lastError).collect(Collectors.joining("; "));
        if (way.isByMx()) {
            settleReady(Result.deferred(error));
            return;
        }
        lane.unload();
        long nextTry = hosts.stream().mapToLong(Host::nextTry).min().orElseThrow();
        if (nextTry != notedTry) {
            notedTry = nextTry;
            lane.noteOutage(nextTry, error);
        }
        sweep.expire(Result.deferred(error));
    }

    private void settleReady(Result result) {
        for (Optional<Entry> entry = lane.claim(); entry.isPresent(); entry = lane.claim()) {
            dispatcher.track(
                    settlement.fits(entry.get())
                            ? settlement.settleAll(lane, entry.get(), result)
                            : settlement.reroute(lane, entry.get()));
        }
    }

    private void clearOutage() {
        if (notedTry != 0) {
            notedTry = 0;
            lane.clearOutage();
        }
    }

    void routesChanged() {
        sweep.reroute();
    }

    /** @param everything also the messages that have a later time of their own */
    void flush(boolean everything) {
        hosts().forEach(Host::tryNow);
        if (everything) {
            lane.flush();
        }
        wake();
    }

    /**
     * A primary's lane stays open while it has mail; one by MX, only while some is due.
     *
     * @return if it closed, when its next entry is due
     */
    OptionalLong closeIfIdle() {
        lane.ready();
        OptionalLong next = sweep.isRunning()
                ? OptionalLong.empty()
                : lane.closeIfIdleUntil(way.isByMx() ? schedule.now() + 1 : Long.MAX_VALUE);
        next.ifPresent(due -> clearOutage());
        return next;
    }

    boolean isByMx() {
        return way.isByMx();
    }
}
