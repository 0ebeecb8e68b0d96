package org.jamesdnsbl.core.forward;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.forward.HostState.Event;
import org.jamesdnsbl.core.smtp.SmtpDialogue;
import org.jamesdnsbl.core.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One address that we deliver to: its {@link HostState}, and what each change of it sets off. On the loop alone. */
final class Host {
    private static final Logger LOG = LoggerFactory.getLogger(Host.class);

    private final Target target;
    private final HostPool pool;
    private final Schedule schedule;
    private final Line line = new Line();
    private final Sessions sessions;
    private final Calls calls;
    private final Outage outage;
    private final Set<Runnable> watchers = new LinkedHashSet<>();
    private HostState state = HostState.IDLE;
    /** When the state was entered, or last confirmed by a greeting or an answer. */
    private long since;

    Host(Target target, HostPool pool, Schedule schedule) {
        this.target = target;
        this.pool = pool;
        this.schedule = schedule;
        this.sessions = new Sessions(pool.budget(target), schedule);
        this.calls = new Calls(pool.budget(target), schedule);
        this.outage = new Outage(schedule);
        this.since = schedule.ticks();
        if (pool.ourselves().listensAt(target.peer())) {
            on(Event.MET_OURSELVES);
        }
    }

    HostState state() {
        return state;
    }

    String lastError() {
        return target.tell(": ", outage.why());
    }

    /** On the monotonic clock. */
    long nextTry() {
        return outage.until();
    }

    /** Runs once, at the next change of state. */
    void watch(Runnable watcher) {
        watchers.add(watcher);
    }

    /** Only while the state takes mail. The parcel is sent, or else returned to its owner. */
    void offer(Parcel parcel) {
        line.add(parcel);
        serve();
    }

    /** Returns all mail that waits here, so that its owners look at it anew. */
    void recall() {
        line.drain().forEach(Parcel::sendBack);
    }

    private void on(Event event) {
        HostState before = state;
        state = before.after(event);
        if (state == before) {
            return;
        }
        since = schedule.ticks();
        if (state == HostState.DOWN || state == HostState.OURSELVES) {
            calls.hangUp();
            sessions.quitIdle(0);
        }
        if (!state.takesMail()) {
            recall();
        }
        List<Runnable> told = List.copyOf(watchers);
        watchers.clear();
        told.forEach(Runnable::run);
    }

    /** Gives idle connections to the customers whose turn it is, and makes more for the mail that is left. */
    private void serve() {
        if (pool.isStopping()) {
            return;
        }
        while (line.wanted(sessions.limit(), 1) > 0 && sessions.hasIdle()) {
            start(sessions.take(), line.next(sessions.limit()));
        }
        if (sessions.isEmpty() && calls.isEmpty()) {
            on(Event.DRAINED);
        }
        if (state == HostState.IDLE && !line.isEmpty() && sessions.mayOpen(calls.size())) {
            call();
            on(Event.WANTED);
            if (outage.wasSilent()) {
                on(Event.STALLED);
            }
        }
        // Their number at most doubles with each round, since a host may want only a few.
        while (state == HostState.UP
                && calls.size() < line.wanted(sessions.limit(), sessions.size())
                && sessions.mayOpen(calls.size())) {
            call();
        }
    }

    private void call() {
        CompletableFuture<? extends SmtpDialogue> dialled = pool.dial(target.peer());
        Calls.Call call = calls.add(dialled, sessions.isEmpty());
        dialled.whenCompleteAsync(
                (dialogue, failure) -> {
                    boolean oldest = calls.isOldest(call);
                    if (!calls.end(call, failure == null)) {
                        if (failure == null) {
                            dialogue.quit();
                        }
                    } else if (failure == null) {
                        greeted(dialogue);
                    } else if (sessions.isEmpty() && (call.isAlone() || (oldest && state == HostState.SLOW))) {
                        fail(Failures.describe(failure), schedule.ticks() - call.started());
                    } else {
                        sessions.wantsNoMore();
                    }
                    serve();
                },
                pool.loop());
    }

    private void greeted(SmtpDialogue dialogue) {
        if (pool.ourselves().greets(target, dialogue.greetingName())) {
            dialogue.quit();
            on(Event.MET_OURSELVES);
            return;
        }
        outage.greeted();
        since = schedule.ticks();
        sessions.add(new Session(target, dialogue));
        on(Event.GREETED);
    }

    private void start(Session session, Parcel parcel) {
        parcel.owner().sending(parcel);
        pool.track(new Transfer(session, parcel, pool.ourselves().name())
                .run()
                .thenAcceptAsync(upshot -> finish(session, parcel, upshot), pool.loop()));
    }

    private void finish(Session session, Parcel parcel, Upshot upshot) {
        line.done(parcel);
        if (upshot.blame() == Upshot.Blame.CONNECTION) {
            sessions.giveBack(session);
            parcel.retry();
            serve();
            return;
        }
        CompletableFuture<Void> recorded = parcel.owner().tried(parcel, target, upshot.results());
        if (upshot.deliveredAny()) {
            session.owes(recorded);
        }
        boolean reusable = sessions.giveBack(session);
        if (upshot.blame() == Upshot.Blame.NOBODY) {
            answered(reusable);
        } else if (state != HostState.DOWN && outage.strike(upshot.witness())) {
            fail(
                    "it turns away one message after another, the last so: "
                            + upshot.results().get(0).text(),
                    0);
        }
        serve();
    }

    private void answered(boolean reusable) {
        if (reusable || state != HostState.DOWN) {
            since = schedule.ticks();
            if (outage.end()) {
                LOG.info("{} is back", target.peer().endpoint());
            }
        }
        if (reusable) {
            on(Event.ANSWERED);
        }
    }

    private void fail(String why, long waited) {
        // An exchanger gets its whole pause, in which its domain leaves its place to others.
        outage.begin(why, waited, target.kind() != Way.Kind.MX);
        LOG.warn(
                "{}; its mail waits, next try at {}",
                target.tell(" is down: ", why),
                Instant.ofEpochMilli(schedule.wallTime(outage.until())));
        on(Event.FAILED);
    }

    void tryNow() {
        if (state == HostState.DOWN) {
            outage.cutShort();
        }
        on(Event.PAUSE_OVER);
        if (state == HostState.SLOW && calls.sinceNewest() >= Schedule.STALL_MILLIS) {
            callAgain();
        }
    }

    void tick() {
        long now = schedule.ticks();
        if (outage.until() <= now) {
            on(Event.PAUSE_OVER);
        }
        if (!line.isEmpty() && now - since >= Schedule.STALL_MILLIS && calls.areStuck()) {
            on(Event.STALLED);
        }
        if (state == HostState.SLOW && calls.sinceNewest() >= Math.max(Schedule.STALL_MILLIS, schedule.firstPause())) {
            callAgain();
        }
        sessions.quitIdle(Sessions.IDLE_MILLIS);
        serve();
    }

    /** The host may have recovered and forgotten our call. The oldest stays all the same: it may only be slow. */
    private void callAgain() {
        calls.keepOldest();
        sessions.forgetLimit();
        if (sessions.mayOpen(calls.size())) {
            call();
        }
    }

    /** Whether nothing would be lost by forgetting this host. */
    boolean isUnused() {
        boolean remembers = state != HostState.IDLE || outage.isRecent();
        long memory = remembers ? schedule.longestPause() : Sessions.IDLE_MILLIS;
        return state != HostState.DOWN
                && line.isEmpty()
                && calls.isEmpty()
                && sessions.areAllGone()
                && schedule.ticks() - since > memory;
    }

    void close() {
        calls.hangUp();
        sessions.close();
    }
}
