package org.jamesdnsbl.core.forward;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;

/** The connections to one host that are not ready yet, oldest first. */
final class Calls {
    /** @param isAlone whether we had no other connection there, so that a refusal cannot mean "too many" */
    record Call(CompletableFuture<?> dialled, long started, boolean isAlone) {}

    private final Budget budget;
    private final Schedule schedule;
    private final Deque<Call> pending = new ArrayDeque<>();
    private long newestStarted;
    private boolean lastFailed;

    Calls(Budget budget, Schedule schedule) {
        this.budget = budget;
        this.schedule = schedule;
    }

    Call add(CompletableFuture<?> dialled, boolean hasNoSession) {
        newestStarted = schedule.ticks();
        Call call = new Call(dialled, newestStarted, hasNoSession && pending.isEmpty());
        pending.add(call);
        budget.opened();
        return call;
    }

    /** @return false if we had hung up on it */
    boolean end(Call call, boolean worked) {
        if (!pending.remove(call)) {
            return false;
        }
        budget.closed();
        lastFailed = !worked;
        // A call that a much later one has overtaken is forgotten at the other end, and would only block new ones.
        while (worked
                && !pending.isEmpty()
                && call.started() - pending.getFirst().started() >= Schedule.STALL_MILLIS) {
            cancel(pending.removeFirst());
        }
        return true;
    }

    boolean isOldest(Call call) {
        return call.equals(pending.peek());
    }

    /** Whether no new connection is to be expected soon. */
    boolean areStuck() {
        return pending.isEmpty()
                ? lastFailed
                : schedule.ticks() - pending.getFirst().started() >= Schedule.STALL_MILLIS;
    }

    long sinceNewest() {
        return schedule.ticks() - newestStarted;
    }

    int size() {
        return pending.size();
    }

    boolean isEmpty() {
        return pending.isEmpty();
    }

    void keepOldest() {
        keep(1);
    }

    void hangUp() {
        keep(0);
    }

    private void keep(int count) {
        while (pending.size() > count) {
            cancel(pending.removeLast());
        }
    }

    private void cancel(Call call) {
        call.dialled().cancel(false);
        budget.closed();
    }
}
