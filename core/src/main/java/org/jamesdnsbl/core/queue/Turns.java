package org.jamesdnsbl.core.queue;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jamesdnsbl.core.customer.Customer;

/** What one lane has in memory, by customer. Customers take turns, so one backlog delays no other. Not thread-safe. */
final class Turns {
    static final long NEVER = Long.MAX_VALUE;
    /** For the whole lane; beyond it each customer still gets {@link #MIN_READ_AHEAD}. */
    private static final int MAX_READY = 128;

    private static final int MIN_READ_AHEAD = 2;

    private static final class Turn {
        final Deque<Entry> ready = new ArrayDeque<>();
        /** No entry that is neither ready nor claimed falls due before this. */
        long nextDue = NEVER;
        /** Doubles while the consumer keeps taking, so a lane that turns out to be down has read little. */
        int readAhead = MIN_READ_AHEAD;
    }

    /** In the order of their turns. */
    private final Map<Customer, Turn> turns = new LinkedHashMap<>();

    private final Map<Long, Customer> claimed = new HashMap<>();
    private int readyCount;
    private long readyWeight;

    int claimedCount() {
        return claimed.size();
    }

    Set<Long> claimedOf(Customer customer) {
        Set<Long> rows = new HashSet<>();
        claimed.forEach((row, owner) -> {
            if (owner.equals(customer)) {
                rows.add(row);
            }
        });
        return rows;
    }

    int ready(Predicate<Customer> wanted) {
        int count = 0;
        for (Map.Entry<Customer, Turn> turn : turns.entrySet()) {
            count += turn.getValue().ready.isEmpty() || !wanted.test(turn.getKey())
                    ? 0
                    : turn.getValue().ready.size();
        }
        return count;
    }

    boolean holdsEntries() {
        return readyCount > 0;
    }

    Optional<Entry> claim(Predicate<Customer> wanted) {
        for (Map.Entry<Customer, Turn> next : turns.entrySet()) {
            if (!next.getValue().ready.isEmpty() && wanted.test(next.getKey())) {
                return Optional.of(take(next.getKey(), next.getValue()));
            }
        }
        return Optional.empty();
    }

    /** The customer goes to the back of the line. */
    private Entry take(Customer customer, Turn turn) {
        Entry entry = turn.ready.remove();
        uncount(entry);
        claimed.put(entry.row(), customer);
        turns.remove(customer);
        if (!turn.ready.isEmpty() || turn.nextDue != NEVER) {
            turns.put(customer, turn);
        }
        return entry;
    }

    boolean claim(Entry entry) {
        unready(entry);
        return claimed.putIfAbsent(entry.row(), entry.envelope().customer()) == null;
    }

    /** @return false if it is claimed */
    boolean withdraw(Entry entry) {
        unready(entry);
        onDisk(entry.envelope().customer(), entry.envelope().due());
        return !claimed.containsKey(entry.row());
    }

    private void unready(Entry entry) {
        Turn turn = turns.get(entry.envelope().customer());
        if (turn != null) {
            turn.ready.stream().filter(other -> other.row() == entry.row()).forEach(this::uncount);
            turn.ready.removeIf(other -> other.row() == entry.row());
        }
    }

    void unclaim(Entry entry) {
        claimed.remove(entry.row());
    }

    void onDisk(Customer customer, long due) {
        Turn turn = turn(customer);
        turn.nextDue = Math.min(turn.nextDue, due);
    }

    /** @return whether the entry is ready; else it stays on the disk, behind those that are there already */
    boolean offer(Entry entry, long now) {
        Turn turn = turn(entry.envelope().customer());
        long due = entry.envelope().due();
        if (due > now
                || turn.nextDue <= now
                || isHeavy(turn)
                || (readyCount >= MAX_READY && turn.ready.size() >= MIN_READ_AHEAD)) {
            turn.nextDue = Math.min(turn.nextDue, due);
            return false;
        }
        makeReady(turn, entry);
        return true;
    }

    /** The first customers that have nothing ready, and something due on the disk. */
    List<Customer> hungry(long now, int limit) {
        List<Customer> hungry = new ArrayList<>();
        for (Map.Entry<Customer, Turn> turn : turns.entrySet()) {
            if (turn.getValue().ready.isEmpty() && turn.getValue().nextDue <= now) {
                hungry.add(turn.getKey());
                if (hungry.size() == limit) {
                    break;
                }
            }
        }
        return hungry;
    }

    /** How many unclaimed entries to read for this customer. */
    int readAhead(Customer customer) {
        Turn turn = turn(customer);
        turn.readAhead = Math.max(MIN_READ_AHEAD, Math.min(2 * turn.readAhead, MAX_READY - readyCount));
        return turn.readAhead;
    }

    /**
     * @param first the customer's first unclaimed entries by due time
     * @param all whether it has no others
     */
    void loaded(Customer customer, List<Entry> first, boolean all, long now) {
        Turn turn = turn(customer);
        turn.ready.forEach(this::uncount);
        turn.ready.clear();
        turn.nextDue = all ? NEVER : first.get(first.size() - 1).envelope().due();
        for (Entry entry : first) {
            if (claimed.containsKey(entry.row())) {
                continue;
            }
            if (entry.envelope().due() > now || turn.ready.size() >= turn.readAhead || isHeavy(turn)) {
                turn.nextDue = entry.envelope().due();
                break;
            }
            makeReady(turn, entry);
        }
        if (turn.ready.isEmpty() && turn.nextDue == NEVER) {
            turns.remove(customer);
        }
    }

    /** However heavy the lane's entries are, each customer gets one. */
    private boolean isHeavy(Turn turn) {
        return readyWeight >= Rows.PAGE_BYTES && !turn.ready.isEmpty();
    }

    private void makeReady(Turn turn, Entry entry) {
        turn.ready.add(entry);
        readyCount++;
        readyWeight += entry.envelope().weight();
    }

    private void uncount(Entry entry) {
        readyCount--;
        readyWeight -= entry.envelope().weight();
    }

    /** When the first entry that is only on the disk falls due. */
    long nextDue() {
        long first = NEVER;
        for (Turn turn : turns.values()) {
            first = Math.min(first, turn.nextDue);
        }
        return first;
    }

    void unload() {
        for (Turn turn : turns.values()) {
            if (!turn.ready.isEmpty()) {
                turn.ready.clear();
                turn.nextDue = 0;
                turn.readAhead = MIN_READ_AHEAD;
            }
        }
        readyCount = 0;
        readyWeight = 0;
    }

    private Turn turn(Customer customer) {
        return turns.computeIfAbsent(customer, key -> new Turn());
    }
}
