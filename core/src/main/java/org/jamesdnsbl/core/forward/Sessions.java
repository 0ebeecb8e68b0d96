package org.jamesdnsbl.core.forward;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The greeted connections to one host, and how many more it may get. */
final class Sessions {
    static final int MAX = 20;
    static final long IDLE_MILLIS = 2000;

    private final Budget budget;
    private final Schedule schedule;
    private final Set<Session> all = new HashSet<>();
    /** The latest first, so that those that are not needed grow old. */
    private final Deque<Session> idle = new ArrayDeque<>();
    /** Closed, but a crash would repeat their last delivery. They keep their place until it is recorded. */
    private final List<Session> owing = new ArrayList<>();

    private int limit = MAX;
    private long limitedUntil;

    Sessions(Budget budget, Schedule schedule) {
        this.budget = budget;
        this.schedule = schedule;
    }

    void add(Session session) {
        all.add(session);
        budget.opened();
        rest(session);
    }

    /** One that was never used is handed out even if it has closed: its failure is the host's, and must be seen. */
    boolean hasIdle() {
        while (!idle.isEmpty()
                && idle.getFirst().isWorn()
                && !idle.getFirst().dialogue().isOpen()) {
            retire(idle.pop());
        }
        return !idle.isEmpty();
    }

    Session take() {
        return idle.pop();
    }

    /** @return whether it can be used again */
    boolean giveBack(Session session) {
        session.wear();
        boolean reusable = session.isReusable();
        if (reusable) {
            rest(session);
        } else {
            retire(session);
        }
        return reusable;
    }

    private void rest(Session session) {
        session.restsFrom(schedule.ticks());
        idle.push(session);
    }

    private void retire(Session session) {
        if (session.dialogue().isOpen()) {
            session.dialogue().quit();
        }
        all.remove(session);
        budget.closed();
        owing.add(session);
    }

    void quitIdle(long forMillis) {
        idle.forEach(Session::wear);
        while (!idle.isEmpty() && schedule.ticks() - idle.getLast().restingSince() >= forMillis) {
            retire(idle.removeLast());
        }
    }

    /** The host works, but has refused a further connection. We ask again after a pause. */
    void wantsNoMore() {
        limit = Math.max(1, all.size());
        limitedUntil = schedule.ticks() + schedule.firstPause();
    }

    void forgetLimit() {
        limit = MAX;
    }

    int limit() {
        return limit < MAX && schedule.ticks() < limitedUntil ? limit : MAX;
    }

    boolean mayOpen(int calls) {
        int has = all.size() + calls;
        return has < limit() && has + owing() < MAX && budget.allowsAnother(has);
    }

    private int owing() {
        owing.removeIf(session -> session.recorded().isDone());
        return owing.size();
    }

    int size() {
        return all.size();
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    boolean areAllGone() {
        return all.isEmpty() && owing() == 0;
    }

    void close() {
        quitIdle(0);
        all.forEach(session -> session.dialogue().close());
    }
}
