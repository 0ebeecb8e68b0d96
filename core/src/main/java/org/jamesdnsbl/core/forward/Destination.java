package org.jamesdnsbl.core.forward;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.forward.DestinationState.Event;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Lane;

/** Feeds one lane to its hosts: its {@link DestinationState}, and what each change of it sets off. On the loop alone. */
final class Destination implements Parcel.Owner {
    /** For each customer: claimed, and not yet on a connection. Enough to keep a host busy, and to tell it to grow. */
    private static final int WINDOW = 4;
    /** Mail that one host has passed on, and that waits for another that is slow. Beyond it, such mail is deferred. */
    private static final int MAX_PARKED_DETOURS = 200;

    /** So long an empty lane to a primary stays open, with what it knows of addresses. */
    private static final long LINGER_MILLIS = 60_000;

    private final Way way;
    private final Means means;
    private final Settlement settlement;
    private final Lane lane;
    private final Roster roster;
    private final Sweep sweep;
    private final LaneOutage outage;
    private final AtomicBoolean woken = new AtomicBoolean();
    private final Map<Customer, Integer> inLine = new HashMap<>();
    /** No host can take these yet. */
    private final List<Parcel> parked = new ArrayList<>();

    private volatile DestinationState state = DestinationState.FEEDING;
    private int edition;
    private long lingerUntil;
    private boolean windowWasFull;

    Destination(Way way, Means means) {
        this.way = way;
        this.means = means;
        this.settlement = means.settlement();
        this.lane = means.store().openLane(way.lane(), this::wake);
        this.roster = new Roster(way, means, this::news);
        this.sweep = new Sweep(lane, means, entry -> !means.router().fits(entry.envelope()), settlement::reroute);
        this.outage = new LaneOutage(lane, means);
    }

    /** On any thread. */
    private void wake() {
        if (state == DestinationState.FEEDING && woken.compareAndSet(false, true)) {
            means.loop().execute(() -> {
                woken.set(false);
                feed();
            });
        }
    }

    void feed() {
        windowWasFull = false;
        while (state == DestinationState.FEEDING && !means.inFlight().isStopping()) {
            Optional<Entry> entry = lane.claim(this::hasRoom);
            if (entry.isEmpty()) {
                return;
            }
            place(new Parcel(entry.get(), this, edition, means.schedule().ticks()));
        }
    }

    private boolean hasRoom(Customer customer) {
        boolean room = inLine.getOrDefault(customer, 0) < WINDOW;
        windowWasFull |= !room;
        return room;
    }

    private void place(Parcel parcel) {
        Entry entry = parcel.entry();
        if (!means.router().fits(entry.envelope())) {
            settlement.reroute(lane, entry);
            return;
        } else if (parcel.edition() != edition) {
            lane.release(entry);
            return;
        }
        parcel.forgetHostsAfterPause(means.schedule());
        boolean detour = !parcel.passedBy().isEmpty();
        Choice choice = roster.choose(parcel.passedBy());
        if (choice instanceof Choice.Take take) {
            inLine.merge(parcel.customer(), 1, Integer::sum);
            take.host().offer(parcel);
        } else if (choice instanceof Choice.Settle settle) {
            settlement.settleAll(lane, entry, settle.result());
        } else if (detour && (choice instanceof Choice.Down || parked.size() >= MAX_PARKED_DETOURS)) {
            settlement.settleAll(
                    lane,
                    entry,
                    Result.deferred(entry.envelope().note()),
                    Onward.of(List.of(), choice, means.schedule()));
        } else if (choice instanceof Choice.Down down) {
            allDown(entry, down);
        } else {
            parked.add(parcel);
            state = detour ? state : state.after(Event.NONE_READY);
        }
    }

    /** Mail by MX is deferred message by message, so that a dead domain gives up its place among the open ones. */
    private void allDown(Entry entry, Choice.Down down) {
        if (way.isByMx()) {
            settlement.settleAll(
                    lane, entry, Result.deferred(down.errors()), Onward.of(List.of(), down, means.schedule()));
        } else {
            state = state.after(Event.ALL_DOWN);
            outage.putBack(entry, down);
        }
    }

    private void news() {
        if (state == DestinationState.WAITING && roster.choose(List.of()) instanceof Choice.Down down) {
            outage.lasts(down);
        } else {
            state = state.after(Event.NEWS);
        }
        List<Parcel> waiting = List.copyOf(parked);
        parked.clear();
        waiting.forEach(this::place);
        feed();
    }

    @Override
    public void returned(Parcel parcel) {
        leavesLine(parcel);
        place(parcel);
    }

    @Override
    public void sending(Parcel parcel) {
        leavesLine(parcel);
        outage.end();
        lingerUntil = way.isByMx() ? 0 : means.schedule().ticks() + LINGER_MILLIS;
    }

    private void leavesLine(Parcel parcel) {
        inLine.computeIfPresent(parcel.customer(), (customer, count) -> count == 1 ? null : count - 1);
        if (windowWasFull) {
            wake();
        }
    }

    @Override
    public void unsent(Parcel parcel) {
        place(parcel);
    }

    @Override
    public CompletableFuture<Void> tried(Parcel parcel, Target target, List<Result> results) {
        Onward onward = Onward.NOWHERE;
        if (results.stream().anyMatch(result -> result.fate() == Result.Fate.ELSEWHERE)) {
            List<String> marks = new ArrayList<>(parcel.passedBy());
            marks.add(target.mark());
            onward = Onward.of(marks, roster.choose(marks), means.schedule());
        }
        return settlement.settle(lane, parcel.entry(), results, onward);
    }

    /** Time alone makes news too: an entry falls due, a look-up grows slow, an address grows old. */
    void tick() {
        news();
        sweep.tick();
    }

    void atStart() {
        sweep.atStart();
        feed();
    }

    void routesChanged() {
        sweep.request();
        news();
    }

    /** What we hold may have been deleted or changed. Follow it with {@link HostPool#recall}. */
    void storeChanged() {
        edition++;
        sweep.disturbed();
        news();
    }

    /** @param everything also the messages that have a later time of their own */
    void flush(boolean everything) {
        roster.expire();
        if (everything) {
            lane.flush().thenRunAsync(sweep::disturbed, means.loop());
        }
    }

    /**
     * A primary's lane stays open while it has mail; one by MX, only while some is due.
     *
     * @return if it closed, when its next entry is due
     */
    OptionalLong closeIfIdle() {
        OptionalLong next = state != DestinationState.FEEDING
                        || sweep.isRunning()
                        || means.schedule().ticks() < lingerUntil
                ? OptionalLong.empty()
                : lane.closeIfIdleUntil(way.isByMx() ? means.schedule().now() + 1 : Long.MAX_VALUE);
        if (next.isPresent()) {
            state = state.after(Event.EMPTIED);
            outage.end();
        }
        return next;
    }

    DestinationState state() {
        return state;
    }

    boolean isByMx() {
        return way.isByMx();
    }
}
