package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jamesdnsbl.core.customer.Customer;

/** Brings a lane's later entries forward, a few to each commit, so that a backlog does not hold up the writer. */
final class Hastening {
    private static final int ROWS_PER_COMMIT = 500;

    private final Writer writer;
    private final String lane;
    private final long laterThan;
    private final long now;
    private final Runnable changed;
    private final CompletableFuture<Long> result = new CompletableFuture<>();
    private long total;
    /** An entry that is tried and deferred again meanwhile gets a later row, and must not come round for ever. */
    private long lastRow = Long.MIN_VALUE;

    /** @param changed runs after each commit that has moved an entry */
    Hastening(Writer writer, String lane, long laterThan, long now, Runnable changed) {
        this.writer = writer;
        this.lane = lane;
        this.laterThan = laterThan;
        this.now = now;
        this.changed = changed;
    }

    /** Yields how many entries have been made due. */
    CompletableFuture<Long> run() {
        AtomicInteger moved = new AtomicInteger();
        writer.write(false, Writer.OnFailure.FAIL, db -> moved.set(step(db))).whenComplete((done, failure) -> {
            total += moved.get();
            if (failure != null) {
                result.completeExceptionally(failure);
            } else if (moved.get() == ROWS_PER_COMMIT) {
                run();
            } else {
                result.complete(total);
            }
        });
        return result;
    }

    private int step(QueueDb db) throws SQLException {
        String sql = "UPDATE entry SET due = ? WHERE row IN (SELECT row FROM entry INDEXED BY entry_by_due"
                + " WHERE lane = ? AND customer = ? AND due > ? AND row <= ? LIMIT ?)";
        if (lastRow == Long.MIN_VALUE) {
            lastRow = db.number("SELECT max(row) FROM entry");
        }
        int moved = 0;
        for (Customer customer : Pile.customersIn(db, lane)) {
            moved += db.update(sql, now, lane, customer.name(), laterThan, lastRow, ROWS_PER_COMMIT - moved);
        }
        if (moved > 0) {
            db.afterCommit(changed);
        }
        return moved;
    }
}
