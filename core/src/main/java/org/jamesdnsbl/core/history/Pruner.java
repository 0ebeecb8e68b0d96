package org.jamesdnsbl.core.history;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jamesdnsbl.core.sqlite.Sqlite;

/** Keeps the file within {@code history.keep}, {@code history.max_size} and its share of the disk, a step at a time. */
final class Pruner {
    /** The order in which rows make room. Within a group the oldest go first. */
    private static final List<List<MailState>> DISPENSABLE = List.of(
            List.of(MailState.REFUSED, MailState.DEFERRED, MailState.ABANDONED),
            List.of(MailState.DELIVERED, MailState.BOUNCED, MailState.DELETED),
            List.of(MailState.WAITING, MailState.HELD, MailState.OPEN));

    /** The file shrinks as the queue fills the disk: it takes this part of what it and the free space make up. */
    private static final int DISK_SHARE = 4;

    private static final int MAX_ROWS_PER_STEP = 2000;
    private static final int MIN_STEPS = 8;
    private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final int PAGES_PER_STEP = 500;
    private static final int PAGE_BYTES = 4096;
    private static final long MAX_LOG_BYTES = 8 << 20;
    private static final long EXPIRY_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private record Age(long number, long time, long changed) {}

    private final HistoryDb db;
    private final HistoryLimits limits;
    private final LongSupplier freeBytes;
    private final Map<MailState, Long> passed = new EnumMap<>(MailState.class);
    private long nextExpiry = System.nanoTime();

    Pruner(HistoryDb db, HistoryLimits limits, LongSupplier freeBytes) throws SQLException {
        this.db = db;
        this.limits = limits;
        this.freeBytes = freeBytes;
        long logBytes = Math.max(PAGE_BYTES, Math.min(MAX_LOG_BYTES, limits.maxBytes() / 16));
        Sqlite.execute(
                db.connection,
                "PRAGMA wal_autocheckpoint = " + logBytes / PAGE_BYTES + "; PRAGMA journal_size_limit = " + logBytes);
    }

    /**
     * Works for a while, not for one step: under a flood each batch brings new refusals, and deleting those alone would
     * let the rest grow.
     *
     * @return whether there is more to do at once
     */
    boolean prune(long now) throws SQLException {
        long start = System.nanoTime();
        for (int steps = 1; step(now); steps++) {
            if (steps >= MIN_STEPS && System.nanoTime() - start > TURN_NANOS) {
                return true;
            }
        }
        return false;
    }

    private boolean step(long now) throws SQLException {
        long fileBytes = db.number("PRAGMA page_count") * PAGE_BYTES;
        long usedBytes = fileBytes - db.number("PRAGMA freelist_count") * PAGE_BYTES;
        // An eighth is left for the write-ahead log and for the next batch.
        long room = Math.min(limits.maxBytes(), (freeBytes.getAsLong() + fileBytes) / DISK_SHARE) / 8 * 7;
        long slack = room / 32;
        // Free pages go back before more rows go, or a flood would never leave a step for that.
        if (usedBytes > room
                && fileBytes - usedBytes <= 2 * slack
                && makeRoom(usedBytes - room, usedBytes > room + slack)) {
            return true;
        }
        if (fileBytes > usedBytes && (fileBytes > room || fileBytes - usedBytes > Math.max(usedBytes, MAX_LOG_BYTES))) {
            Sqlite.execute(db.connection, "PRAGMA incremental_vacuum(" + PAGES_PER_STEP + ")");
            return true;
        }
        return System.nanoTime() - nextExpiry >= 0 && expire(now);
    }

    private boolean makeRoom(long excessBytes, boolean urgent) throws SQLException {
        // Too few rather than too many: the next step looks again.
        int wanted = (int) Math.min(MAX_ROWS_PER_STEP, 20 + excessBytes / 1000);
        for (List<MailState> group : DISPENSABLE) {
            List<Long> numbers = new ArrayList<>();
            for (MailState state : group) {
                numbers.addAll(db.query(
                        "SELECT number FROM mail WHERE state = ? ORDER BY number LIMIT ?",
                        row -> row.getLong(1),
                        state.code(),
                        wanted));
            }
            if (!numbers.isEmpty()) {
                Collections.sort(numbers);
                // Before mail that was taken must go, the index gives back what the refusals had.
                if (urgent || group.get(0) == MailState.REFUSED || !compactIndex()) {
                    delete(numbers.subList(0, Math.min(wanted, numbers.size())));
                }
                return true;
            }
        }
        return compactIndex();
    }

    /** Rows of mail that is still here stay, and a row's time runs from its last event. */
    private boolean expire(long now) throws SQLException {
        long cutoff = now - limits.keep().toMillis();
        boolean more = false;
        for (MailState state : MailState.ALL) {
            if (state.isStored() || state == MailState.OPEN) {
                continue;
            }
            long after = passed.getOrDefault(state, 0L);
            // Looking at one row first keeps the usual step, which finds nothing, cheap.
            List<Age> ages = ages(state, after, 1);
            if (!ages.isEmpty() && isPassable(ages.get(0), cutoff, now)) {
                ages = ages(state, after, MAX_ROWS_PER_STEP);
            }
            List<Age> old =
                    ages.stream().takeWhile(age -> isPassable(age, cutoff, now)).toList();
            delete(old.stream()
                    .filter(age -> age.changed() < cutoff)
                    .map(Age::number)
                    .toList());
            boolean full = old.size() == MAX_ROWS_PER_STEP;
            passed.put(state, full ? old.get(old.size() - 1).number() : 0);
            more |= full;
        }
        long pause = Math.max(
                EXPIRY_PAUSE_NANOS,
                TimeUnit.SECONDS.toNanos(Math.min(600, limits.keep().toSeconds() / 100)));
        nextExpiry = System.nanoTime() + (more ? 0 : pause);
        return more;
    }

    /** A row from a time when the clock ran ahead must not shield those behind it. */
    private static boolean isPassable(Age age, long cutoff, long now) {
        return age.time() < cutoff || age.time() > now;
    }

    private List<Age> ages(MailState state, long after, int limit) throws SQLException {
        return db.query(
                "SELECT number, time, time + age FROM mail WHERE state = ? AND number > ? ORDER BY number LIMIT ?",
                row -> new Age(row.getLong(1), row.getLong(2), row.getLong(3)),
                state.code(),
                after,
                limit);
    }

    private void delete(List<Long> numbers) throws SQLException {
        if (!numbers.isEmpty()) {
            Sqlite.transaction(db.connection, () -> {
                db.delete(numbers);
                return compactIndex();
            });
        }
    }

    /** Rewrites a piece of the index in which many rows are deleted. False if there is none. */
    private boolean compactIndex() throws SQLException {
        long before = db.number("SELECT total_changes()");
        Sqlite.execute(db.connection, "INSERT INTO term (term, rank) VALUES ('merge', 64)");
        return db.number("SELECT total_changes()") - before > 1;
    }
}
