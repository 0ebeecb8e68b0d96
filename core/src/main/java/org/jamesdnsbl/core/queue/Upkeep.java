package org.jamesdnsbl.core.queue;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import org.sqlite.SQLiteErrorCode;

/** The writer's chores: noticing the command line's changes, measuring the disk, and giving free space back. */
final class Upkeep {
    private static final int MIN_FREE_PAGES = 64;
    /** Fewer than SQLite caches. A larger step spills the freed pages into the log, and needs space to make space. */
    static final int PAGES_PER_STEP = 256;

    private static final int MIN_FREE_PAGES_WHEN_BUSY = 1024;
    private static final int TICKS_BETWEEN_MEASUREMENTS = 4;
    /** Checking reads the whole file, which for a large backlog would delay start-up. */
    private static final long MAX_CHECKED_BYTES = 32 << 20;

    private final Writer writer;
    private final StoreHealth health;
    private final DiskRoom room;
    private final OpenLanes lanes;
    private final Shares shares;
    private long version;
    private long changes;
    private long ticks;
    private boolean shrinking;
    private boolean logIsEmpty;

    Upkeep(Writer writer, StoreHealth health, DiskRoom room, OpenLanes lanes, Shares shares) {
        this.shares = shares;
        this.writer = writer;
        this.health = health;
        this.room = room;
        this.lanes = lanes;
    }

    void atStart(QueueDb db) throws SQLException {
        if (db.number("PRAGMA page_count") * db.number("PRAGMA page_size") <= MAX_CHECKED_BYTES
                && !db.query("PRAGMA quick_check(1)", row -> row.getString(1)).equals(List.of("ok"))) {
            throw new SQLException("quick_check failed", "", SQLiteErrorCode.SQLITE_CORRUPT.code);
        }
        version = db.number("PRAGMA data_version");
        measure(db);
        shares.recountAll(db);
        // Through the writer, so that a server on a full disk still starts and delivers.
        writer.write(false, Writer.OnFailure.RETRY, start -> {
            start.update("DELETE FROM outage WHERE true");
            start.update("DELETE FROM flush_request WHERE true");
        });
    }

    void tick(QueueDb db) throws SQLException {
        long current = db.number("PRAGMA data_version");
        if (current != version) {
            version = current;
            logIsEmpty = false;
            obeyOperator(db);
        }
        shares.recountTheRest(db);
        lanes.wakeDue();
        if (++ticks % TICKS_BETWEEN_MEASUREMENTS == 0) {
            measure(db);
            tidy(db);
        }
    }

    private void obeyOperator(QueueDb db) throws SQLException {
        shares.recountAll(db);
        lanes.reload();
        for (String lane : db.query("SELECT lane FROM flush_request", row -> row.getString(1))) {
            lanes.flushRequested(lane);
            writer.write(
                    false,
                    Writer.OnFailure.RETRY,
                    done -> done.update("DELETE FROM flush_request WHERE lane = ?", lane));
        }
    }

    private void measure(QueueDb db) throws SQLException {
        long pageSize = db.number("PRAGMA page_size");
        try {
            room.measure(db.number("PRAGMA page_count") * pageSize, db.number("PRAGMA freelist_count") * pageSize);
        } catch (IOException e) {
            health.failed(e);
        }
        db.execute("PRAGMA wal_autocheckpoint = " + Math.max(1, room.logBytes() / pageSize));
    }

    private void tidy(QueueDb db) throws SQLException {
        long total = db.number("SELECT total_changes()");
        boolean idle = total == changes;
        changes = total;
        logIsEmpty &= idle;
        long free = db.number("PRAGMA freelist_count");
        boolean mostlyFree = free > MIN_FREE_PAGES_WHEN_BUSY && free > db.number("PRAGMA page_count") / 10 * 9;
        if (health.mayHaveRecovered()) {
            writer.write(
                            true,
                            Writer.OnFailure.FAIL,
                            probe -> probe.update("REPLACE INTO moment VALUES ('probe', random())"))
                    .thenRun(health::wrote);
        } else if (health.fault().isPresent() || shrinking) {
            return;
        } else if (mostlyFree || (idle && free > MIN_FREE_PAGES)) {
            shrink();
        } else if (idle && !logIsEmpty) {
            logIsEmpty = truncateLog(db);
        }
    }

    /** In steps, between which mail is written. */
    private void shrink() {
        shrinking = true;
        logIsEmpty = false;
        writer.write(
                        false,
                        Writer.OnFailure.FAIL,
                        db -> db.execute("PRAGMA incremental_vacuum(" + PAGES_PER_STEP + ")"))
                .thenCompose(done -> writer.read(db -> db.number("PRAGMA freelist_count")))
                .whenComplete((free, failure) -> {
                    shrinking = false;
                    if (failure == null && free > PAGES_PER_STEP) {
                        shrink();
                    }
                });
    }

    /** Does not wait for a reader, such as a backup. */
    private static boolean truncateLog(QueueDb db) throws SQLException {
        long patience = db.number("PRAGMA busy_timeout");
        db.execute("PRAGMA busy_timeout = 0");
        try {
            return db.number("PRAGMA wal_checkpoint(TRUNCATE)") == 0;
        } finally {
            db.execute("PRAGMA busy_timeout = " + patience);
        }
    }
}
