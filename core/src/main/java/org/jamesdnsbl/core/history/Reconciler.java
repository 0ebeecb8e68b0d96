package org.jamesdnsbl.core.history;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Settles rows whose last news was lost: to a crash, to a time when the file could not be written, or in a stock
 * James's own queue. It compares unfinished rows with the queue, a few at a time: all of them once the file is open,
 * and then every ten minutes those of which the queue has never told.
 */
final class Reconciler {
    static final String UNRECORDED = "has left the queue; how it left was not recorded";
    static final String CUT_SHORT = "the transaction ended with no message recorded";

    private static final List<MailState> UNFINISHED = List.of(MailState.OPEN, MailState.WAITING, MailState.HELD);
    private static final int ROWS_PER_STEP = 200;
    private static final int SKIPPED_ROWS_PER_STEP = 5000;
    private static final Duration PAUSE = Duration.ofMinutes(10);
    /** Longer than a stock James takes to pass mail on to us. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    private static final Duration LONGEST_TRANSACTION = Duration.ofHours(2);
    /** Time for the queue to tell how the mail left. */
    private static final Duration LAST_CALL = Duration.ofMillis(1500);

    private record Seen(long number, boolean queued) {}

    private record Mismatch(HistoryRow row, Optional<MailState> stored, long due) {}

    private final Path dataFolder;
    private final long started;
    private final Deque<Mismatch> mismatches = new ArrayDeque<>();
    private boolean firstWalk = true;
    private int walking;
    private long after;
    private long nextWalk = System.nanoTime();

    /** @param started when the server started; no transaction of before then is still open */
    Reconciler(Path dataFolder, long started) {
        this.dataFolder = dataFolder;
        this.started = started;
    }

    void look(HistoryDb db, long now) throws SQLException {
        int limit = firstWalk ? ROWS_PER_STEP : SKIPPED_ROWS_PER_STEP;
        try (QueueLookup queue = new QueueLookup(dataFolder)) {
            while (System.nanoTime() - nextWalk >= 0) {
                List<Seen> rows = db.query(
                        "SELECT number, queued FROM mail WHERE state = ? AND number > ? ORDER BY number LIMIT ?",
                        row -> new Seen(row.getLong(1), row.getBoolean(2)),
                        UNFINISHED.get(walking).code(),
                        after,
                        limit);
                int compared = 0;
                for (Seen seen : rows) {
                    if (firstWalk || !seen.queued()) {
                        for (HistoryRow row :
                                db.query("SELECT * FROM mail WHERE number = ?", HistoryDb::row, seen.number())) {
                            compare(row, queue, now);
                        }
                        compared++;
                    }
                    after = seen.number();
                    if (compared == ROWS_PER_STEP) {
                        return;
                    }
                }
                if (rows.size() == limit) {
                    return;
                }
                after = 0;
                walking = (walking + 1) % UNFINISHED.size();
                firstWalk &= walking > 0;
                nextWalk = System.nanoTime() + (walking == 0 ? PAUSE.toNanos() : 0);
            }
        }
    }

    private void compare(HistoryRow row, QueueLookup queue, long now) {
        Duration quiet = row.state == MailState.OPEN ? LONGEST_TRANSACTION : row.queued ? Duration.ZERO : GRACE;
        if (row.changed <= Math.max(started, now - quiet.toMillis())) {
            Optional<MailState> stored = queue.stateOf(row);
            if (!stored.equals(Optional.of(row.state))) {
                mismatches.add(new Mismatch(row, stored, System.nanoTime() + LAST_CALL.toNanos()));
            }
        }
    }

    boolean hasWork() {
        return !mismatches.isEmpty()
                && System.nanoTime() - mismatches.getFirst().due() >= 0;
    }

    void settle(RowBatch batch, long now) throws SQLException {
        while (hasWork()) {
            Mismatch mismatch = mismatches.removeFirst();
            HistoryRow seen = mismatch.row();
            HistoryRow row = batch.row(seen.id, seen.time, seen.from, seen.to);
            boolean pruned = row.number != seen.number;
            if (!pruned && (row.state != seen.state || row.changed != seen.changed)) {
                continue;
            }
            if (mismatch.stored().isPresent()) {
                row.settle(now, mismatch.stored().get(), "");
            } else if (seen.state == MailState.OPEN) {
                row.settle(now, MailState.ABANDONED, CUT_SHORT);
            } else {
                row.settle(now, seen.state == MailState.HELD ? MailState.DELETED : MailState.DELIVERED, UNRECORDED);
            }
        }
    }
}
