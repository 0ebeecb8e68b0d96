package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One consumer's view of the entries under one name, in the order in which they fall due. While the consumer keeps
 * up, fresh entries reach it in memory; once it falls behind, it is fed from the disk a page at a time. No method
 * blocks.
 */
public final class Lane {
    public static final String HELD = "held";
    /** Held mail that the operator has released, and that has yet to be routed. */
    public static final String RELEASED = "released";
    /** Begins the name of each of James's queues. */
    public static final String SPOOL_PREFIX = "spool ";

    /** The most entries that {@link #page} yields. */
    public static final int PAGE = 250;

    private static final int MAX_READY = 128;
    /** On a full disk, delivered mail stays claimed because it cannot be deleted. At this number, delivery pauses. */
    private static final int MAX_CLAIMED = 1000;

    private static final long PAUSE_AFTER_FAILURE_MILLIS = 5000;
    private static final long NEVER = Long.MAX_VALUE;

    private final String name;
    private final MailStore store;
    private final Runnable wake;
    private final Deque<Entry> ready = new ArrayDeque<>();
    private final Set<Long> claimed = new HashSet<>();
    /** No entry that is neither ready nor claimed falls due before this. */
    private long nextDue;

    private boolean loading;
    private boolean closed;

    Lane(String name, MailStore store, Runnable wake) {
        this.name = name;
        this.store = store;
        this.wake = wake;
    }

    public String name() {
        return name;
    }

    /** How many entries can be claimed at once. If more are due on disk they are fetched, and the consumer is woken. */
    public synchronized int ready() {
        if (claimed.size() >= MAX_CLAIMED) {
            return 0;
        }
        if (ready.isEmpty() && !loading && !closed && nextDue <= store.now()) {
            loading = true;
            store.writer().read(this::load).whenComplete((any, failure) -> loaded(failure == null));
        }
        return ready.size();
    }

    /** The next entry that is due. Nobody else gets it until it is replaced or released. */
    public synchronized Optional<Entry> claim() {
        if (ready() == 0) {
            return Optional.empty();
        }
        Entry entry = ready.remove();
        claimed.add(entry.row());
        return Optional.of(entry);
    }

    /** Claims an entry that {@link #page} showed, due or not. False if it is claimed already. */
    public synchronized boolean claim(Entry entry) {
        ready.removeIf(other -> other.row() == entry.row());
        return claimed.add(entry.row());
    }

    /** Gives a claimed entry back unchanged. */
    public synchronized void release(Entry entry) {
        claimed.remove(entry.row());
        nextDue = Math.min(nextDue, entry.envelope().due());
    }

    /**
     * Ends a claimed entry, and in the same commit stores what becomes of it. On a full disk this is tried until it
     * works, and the entry stays claimed meanwhile, so that it is not delivered again.
     *
     * @param successors envelopes, in any lane, for the same body
     */
    public CompletableFuture<Void> replace(Entry entry, List<Envelope> successors, List<Notice> notices) {
        return store.writer().write(false, Writer.OnFailure.RETRY, db -> {
            if (!Rows.delete(db, entry)) {
                db.afterCommit(() -> release(entry));
                return;
            }
            db.afterCommit(() -> unclaim(entry));
            store.insert(db, successors, entry.body());
            for (Notice notice : notices) {
                store.insert(db, notice.envelopes(), notice.body());
            }
            store.bodies().deleteIfUnused(db, entry.body().id());
        });
    }

    /** The entries that follow one, or the first ones, claimed or not. Empty at the end. */
    public CompletableFuture<List<Entry>> page(@Nullable Entry after) {
        long due = after == null ? Long.MIN_VALUE : after.envelope().due();
        long row = after == null ? 0 : after.row();
        return store.writer()
                .read(db -> db.query(
                        Rows.SELECT + "WHERE lane = ? AND (due, row) > (?, ?) ORDER BY due, row LIMIT " + PAGE,
                        store::entry,
                        name,
                        due,
                        row));
    }

    public CompletableFuture<Long> size() {
        return store.writer().read(db -> db.number("SELECT count(*) FROM entry WHERE lane = ?", name));
    }

    /** Makes every entry due, and yields how many were not. */
    public CompletableFuture<Long> flush() {
        AtomicLong moved = new AtomicLong();
        return store.writer()
                .write(false, Writer.OnFailure.FAIL, db -> {
                    moved.set(db.update("UPDATE entry SET due = ?1 WHERE lane = ?2 AND due > ?1", store.now(), name));
                    db.afterCommit(this::reload);
                })
                .thenApply(done -> moved.get());
    }

    /** Records, for listings, why the whole lane waits. */
    public void noteOutage(long nextTry, String error) {
        store.writer()
                .write(
                        false,
                        Writer.OnFailure.FAIL,
                        db -> db.update("REPLACE INTO outage VALUES (?, ?, ?)", name, nextTry, error));
    }

    public void clearOutage() {
        store.writer().write(false, Writer.OnFailure.RETRY, db -> db.update("DELETE FROM outage WHERE lane = ?", name));
    }

    /** Frees what was read ahead, for a consumer that will take nothing for a while. */
    public synchronized void unload() {
        if (!ready.isEmpty()) {
            ready.clear();
            nextDue = 0;
        }
    }

    /**
     * Closes the lane if nothing in it is claimed, and nothing falls due before {@code time}.
     *
     * @return if it closed, when its next entry is due; {@link Long#MAX_VALUE} if it has none
     */
    public synchronized OptionalLong closeIfIdleUntil(long time) {
        if (loading || !ready.isEmpty() || !claimed.isEmpty() || nextDue < time) {
            return OptionalLong.empty();
        }
        closed = true;
        store.lanes().remove(this);
        return OptionalLong.of(nextDue);
    }

    /** @return false if the lane has closed */
    boolean offer(Entry entry) {
        synchronized (this) {
            if (closed) {
                return false;
            }
            long due = entry.envelope().due();
            long now = store.now();
            if (due > now || nextDue <= now || ready.size() >= MAX_READY) {
                nextDue = Math.min(nextDue, due);
                return true;
            }
            ready.add(entry);
        }
        wake.run();
        return true;
    }

    void wakeIfDue() {
        if (hasDue()) {
            wake.run();
        }
    }

    private synchronized boolean hasDue() {
        return !ready.isEmpty() || nextDue <= store.now();
    }

    void reload() {
        synchronized (this) {
            ready.clear();
            nextDue = 0;
        }
        wake.run();
    }

    private synchronized void unclaim(Entry entry) {
        claimed.remove(entry.row());
    }

    private synchronized int claimedCount() {
        return claimed.size();
    }

    /** On the writer's thread, so no commit falls between the query and what is made of it. */
    private boolean load(Database db) throws SQLException {
        int limit = claimedCount() + MAX_READY + 1;
        List<Entry> first =
                db.query(Rows.SELECT + "WHERE lane = ? ORDER BY due, row LIMIT ?", store::entry, name, limit);
        long now = store.now();
        synchronized (this) {
            ready.clear();
            nextDue = first.size() < limit
                    ? NEVER
                    : first.get(limit - 1).envelope().due();
            for (Entry entry : first) {
                if (claimed.contains(entry.row())) {
                    continue;
                }
                if (entry.envelope().due() > now || ready.size() >= MAX_READY) {
                    nextDue = entry.envelope().due();
                    break;
                }
                ready.add(entry);
            }
        }
        return true;
    }

    private void loaded(boolean worked) {
        synchronized (this) {
            loading = false;
            if (!worked) {
                nextDue = store.now() + PAUSE_AFTER_FAILURE_MILLIS;
            }
        }
        wake.run();
    }
}
