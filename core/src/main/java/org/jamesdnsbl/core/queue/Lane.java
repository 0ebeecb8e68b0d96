package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jamesdnsbl.core.customer.Customer;
import org.jspecify.annotations.Nullable;

/**
 * One consumer's view of the entries under one name. Customers take turns, and each one's entries come in the order in
 * which they fall due. While the consumer keeps up, fresh entries reach it in memory; once it falls behind, it is fed
 * from the disk a page at a time. No method blocks.
 */
public final class Lane {
    public static final String HELD = "held";
    /** Held mail that the operator has released, and that has yet to be routed. */
    public static final String RELEASED = "released";
    /** Begins the name of each of James's queues. */
    public static final String SPOOL_PREFIX = "spool ";

    /** The most entries that {@link #page} yields. Large envelopes make a page shorter. */
    public static final int PAGE = 250;

    /** On a full disk, delivered mail stays claimed because it cannot be deleted. At this number, delivery pauses. */
    private static final int MAX_CLAIMED = 1000;

    private static final int CUSTOMERS_PER_LOAD = 64;
    private static final long PAUSE_AFTER_FAILURE_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final String PILE = Rows.SELECT + "WHERE lane = ? AND customer = ? ";

    private final String name;
    private final MailStore store;
    private final Runnable wake;
    private final Turns turns = new Turns();
    /** Whether {@link #turns} knows of every customer that has entries on the disk. */
    private boolean surveyed;

    private long mayLoadAt = System.nanoTime();

    /** Counts what was given back, which a query under way may have passed over as claimed. */
    private long released;

    private boolean loading;
    private boolean closed;
    private volatile @Nullable String outage;

    Lane(String name, MailStore store, Runnable wake) {
        this.name = name;
        this.store = store;
        this.wake = wake;
    }

    public String name() {
        return name;
    }

    /** How many entries can be claimed at once. If more are due on disk they are fetched, and the consumer is woken. */
    public int ready() {
        return ready(customer -> true);
    }

    /** The same, for some customers only. */
    public synchronized int ready(Predicate<Customer> wanted) {
        return fetch() ? turns.ready(wanted) : 0;
    }

    /** The next entry that is due. Nobody else gets it until it is replaced or released. */
    public Optional<Entry> claim() {
        return claim(customer -> true);
    }

    /** The same, passing over the turns of other customers, such as those that hold their share of connections. */
    public synchronized Optional<Entry> claim(Predicate<Customer> wanted) {
        Optional<Entry> entry = fetch() ? turns.claim(wanted) : Optional.empty();
        if (entry.isPresent() && isSpool()) {
            store.handovers().begin(entry.get());
        }
        return entry;
    }

    private boolean isSpool() {
        return name.startsWith(SPOOL_PREFIX);
    }

    /** @return false if nothing more may be claimed */
    private boolean fetch() {
        if (turns.claimedCount() >= MAX_CLAIMED) {
            return false;
        }
        if (!loading && !closed && needsLoad()) {
            loading = true;
            store.writer().read(this::load).whenComplete((any, failure) -> loaded(failure == null));
        }
        return true;
    }

    private boolean needsLoad() {
        return (!surveyed || !turns.hungry(store.now(), 1).isEmpty()) && System.nanoTime() - mayLoadAt >= 0;
    }

    /** Claims an entry that {@link #page} showed, due or not. False if it is claimed already. */
    public synchronized boolean claim(Entry entry) {
        return turns.claim(entry);
    }

    /** Gives a claimed entry back unchanged. */
    public void release(Entry entry) {
        if (isSpool()) {
            store.pass(store.handovers().end(entry).envelopes(), entry.body());
        }
        synchronized (this) {
            released++;
            turns.unclaim(entry);
            turns.onDisk(entry.envelope().customer(), entry.envelope().due());
        }
    }

    /** For an entry of which no recipient is delivered or bounced. */
    public CompletableFuture<Void> replace(Entry entry, List<Envelope> successors, List<Notice> notices) {
        return replace(entry, successors, notices, List.of());
    }

    /**
     * Ends a claimed entry, and in the same commit stores what becomes of it. Once the future completes, that survives
     * the death of the process. On a full disk this is tried until it works, and the entry stays claimed meanwhile, so
     * that it is not delivered again.
     *
     * @param successors envelopes, in any lane, for the same body
     * @param departures the recipients that are done, for the history
     */
    public CompletableFuture<Void> replace(
            Entry entry, List<Envelope> successors, List<Notice> notices, List<Departure> departures) {
        if (!isSpool()) {
            return replace(entry, new Edits.Sequel(successors, notices, departures, Handovers.Handover.NONE));
        }
        // Else another entry of the message could end on the disk before what this one has taken over from it.
        synchronized (store.handovers()) {
            return replace(
                    entry,
                    new Edits.Sequel(
                            successors, notices, departures, store.handovers().end(entry)));
        }
    }

    private CompletableFuture<Void> replace(Entry entry, Edits.Sequel sequel) {
        return store.writer().write(false, Writer.OnFailure.RETRY, db -> {
            db.afterCommit(() -> unclaim(entry));
            if (!store.edits().replace(db, entry, sequel)) {
                db.afterCommit(this::reload);
            }
        });
    }

    /** The entries that follow one, or the first ones, claimed or not, customer by customer. Empty at the end. */
    public CompletableFuture<List<Entry>> page(@Nullable Entry after) {
        String customer = after == null ? "" : after.envelope().customer().name();
        long due = after == null ? Long.MIN_VALUE : after.envelope().due();
        long row = after == null ? 0 : after.row();
        String sql = Rows.SELECT
                + "WHERE lane = ? AND (customer, due, row) > (?, ?, ?) ORDER BY customer, due, row LIMIT " + PAGE;
        return store.writer().read(db -> Rows.page(db, store::entry, sql, name, customer, due, row));
    }

    /** When the oldest entry of each customer arrived. It costs the same whatever the backlog. */
    public CompletableFuture<Map<Customer, Long>> oldest() {
        return store.writer().read(db -> {
            Map<Customer, Long> oldest = new HashMap<>();
            for (Customer customer : Pile.customersIn(db, name)) {
                oldest.put(
                        customer,
                        db.number(
                                "SELECT min(arrived) FROM entry WHERE lane = ? AND customer = ?",
                                name,
                                customer.name()));
            }
            return oldest;
        });
    }

    /** A page of the customer's oldest entries that arrived at this time or before, claimed or not. */
    public CompletableFuture<List<Entry>> arrivedBy(Customer customer, long time) {
        String sql = PILE + "AND arrived <= ? ORDER BY arrived LIMIT " + PAGE;
        return store.writer().read(db -> Rows.page(db, store::entry, sql, name, customer.name(), time));
    }

    public CompletableFuture<Long> size() {
        return store.writer().read(db -> db.number("SELECT count(*) FROM entry WHERE lane = ?", name));
    }

    /** Makes every entry due, a page to each commit, and yields how many were not. */
    public CompletableFuture<Long> flush() {
        return new Hastening(store.writer(), name, store.now(), store.now(), this::reload).run();
    }

    /** Records, for listings, why the whole lane waits. */
    public void noteOutage(long nextTry, String error) {
        outage = error;
        store.writer()
                .write(
                        false,
                        Writer.OnFailure.FAIL,
                        db -> db.update("REPLACE INTO outage VALUES (?, ?, ?)", name, nextTry, error));
    }

    Optional<String> outage() {
        return Optional.ofNullable(outage);
    }

    public void clearOutage() {
        outage = null;
        store.writer().write(false, Writer.OnFailure.RETRY, db -> db.update("DELETE FROM outage WHERE lane = ?", name));
    }

    /** Frees what was read ahead, for a consumer that will take nothing for a while. */
    public synchronized void unload() {
        turns.unload();
    }

    /**
     * Closes the lane if nothing in it is claimed, and nothing falls due before {@code time}.
     *
     * @return if it closed, when its next entry is due; {@link Long#MAX_VALUE} if it has none
     */
    public synchronized OptionalLong closeIfIdleUntil(long time) {
        if (loading || !surveyed || turns.holdsEntries() || turns.claimedCount() > 0 || turns.nextDue() < time) {
            return OptionalLong.empty();
        }
        closed = true;
        store.lanes().remove(this);
        return OptionalLong.of(turns.nextDue());
    }

    /** @return false if the lane has closed */
    boolean offer(Entry entry) {
        synchronized (this) {
            if (closed) {
                return false;
            }
            if (!surveyed || !turns.offer(entry, store.now())) {
                return true;
            }
        }
        wake.run();
        return true;
    }

    synchronized boolean withdraw(Entry entry) {
        return turns.withdraw(entry);
    }

    void wakeIfDue() {
        if (hasDue()) {
            wake.run();
        }
    }

    private synchronized boolean hasDue() {
        return turns.holdsEntries() || needsLoad();
    }

    /** On the writer's thread. */
    void reload() {
        synchronized (this) {
            turns.unload();
            surveyed = false;
        }
        wake.run();
    }

    private synchronized void unclaim(Entry entry) {
        turns.unclaim(entry);
    }

    private synchronized boolean isSurveyed() {
        return surveyed;
    }

    /** On the writer's thread, so no commit falls between a query and what is made of it. */
    private boolean load(QueueDb db) throws SQLException {
        List<Customer> found = isSurveyed() ? List.of() : Pile.customersIn(db, name);
        List<Customer> hungry;
        synchronized (this) {
            found.forEach(customer -> turns.onDisk(customer, 0));
            surveyed = true;
            hungry = turns.hungry(store.now(), CUSTOMERS_PER_LOAD);
        }
        for (Customer customer : hungry) {
            load(db, customer);
        }
        return true;
    }

    private void load(QueueDb db, Customer customer) throws SQLException {
        Set<Long> claimed;
        int wanted;
        long releases;
        synchronized (this) {
            claimed = turns.claimedOf(customer);
            wanted = turns.readAhead(customer) + 1;
            releases = released;
        }
        String sql = PILE + "AND row NOT IN (SELECT value FROM json_each(?)) ORDER BY due, row LIMIT ?";
        List<Entry> first = Rows.page(db, store::entry, sql, name, customer.name(), claimed.toString(), wanted);
        boolean all = first.size() < wanted
                && first.stream().mapToLong(entry -> entry.envelope().weight()).sum() < Rows.PAGE_BYTES;
        synchronized (this) {
            turns.loaded(customer, first, all, store.now());
            if (releases != released) {
                turns.onDisk(customer, 0);
            }
        }
    }

    private void loaded(boolean worked) {
        synchronized (this) {
            loading = false;
            mayLoadAt = System.nanoTime() + (worked ? 0 : PAUSE_AFTER_FAILURE_NANOS);
        }
        wake.run();
    }
}
