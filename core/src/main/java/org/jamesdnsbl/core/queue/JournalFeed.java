package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Empties the {@link Journal} into the listener and the log. */
final class JournalFeed implements Caretaker.Chore {
    private static final Logger LOG = LoggerFactory.getLogger(JournalFeed.class);
    private static final int LINES_PER_STEP = 1000;

    /** Commits whose moves a listener that is stuck may leave on the queue's disk. */
    private static final long MAX_ROWS = 100_000;

    private static final long LAST_WORDS_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Writer writer;
    private volatile @Nullable MoveListener listener;
    private CompletableFuture<Void> offered = CompletableFuture.completedFuture(null);
    private long offeredUpTo;
    private boolean behind;
    private boolean dropping;

    JournalFeed(Writer writer) {
        this.writer = writer;
    }

    void listen(MoveListener newListener) {
        listener = newListener;
    }

    boolean hasListener() {
        return listener != null;
    }

    @Override
    public boolean step(QueueDb reader) throws SQLException {
        dropExcess(reader);
        boolean more = log(reader);
        offer(reader);
        return more || behind;
    }

    private boolean log(QueueDb reader) throws SQLException {
        List<Map.Entry<Long, String>> lines = reader.query(
                "SELECT row, line FROM unlogged ORDER BY row LIMIT " + LINES_PER_STEP,
                row -> Map.entry(row.getLong(1), row.getString(2)));
        if (!lines.isEmpty()) {
            lines.forEach(line -> LOG.info("{}", line.getValue()));
            long last = lines.get(lines.size() - 1).getKey();
            Caretaker.write(writer, db -> db.update("DELETE FROM unlogged WHERE row <= ?", last));
        }
        return lines.size() == LINES_PER_STEP;
    }

    private void offer(QueueDb reader) throws SQLException {
        MoveListener current = listener;
        if (current == null || !offered.isDone()) {
            return;
        }
        long told = offered.isCompletedExceptionally() ? 0 : offeredUpTo;
        boolean failed = offered.isCompletedExceptionally();
        if (told > 0) {
            Caretaker.write(writer, db -> Journal.forget(db, told));
        }
        offeredUpTo = 0;
        offered = CompletableFuture.completedFuture(null);
        Journal.Batch batch = Journal.read(reader);
        behind = batch.isFull() && !failed;
        if (batch.last() > 0) {
            offered = current.moved(batch.moves());
            offeredUpTo = batch.last();
        }
    }

    private void dropExcess(QueueDb reader) throws SQLException {
        long first = reader.number("SELECT min(row) FROM journal");
        long excess = reader.number("SELECT max(row) FROM journal") - MAX_ROWS;
        if (first <= excess) {
            if (!dropping) {
                LOG.warn("the history does not keep up with the queue, and will lack some events");
            }
            dropping = true;
            Caretaker.write(writer, db -> Journal.forget(db, excess));
        }
        dropping &= first > 0;
    }

    /** So that the history is whole while the server is stopped. */
    @Override
    public void finish(QueueDb reader) throws SQLException {
        long deadline = System.nanoTime() + LAST_WORDS_NANOS;
        log(reader);
        do {
            offered.copy()
                    .exceptionally(failure -> null)
                    .completeOnTimeout(null, deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
                    .join();
            boolean failed = offered.isCompletedExceptionally();
            if (failed || !offered.isDone()) {
                return;
            }
            offer(reader);
        } while (offeredUpTo > 0 && System.nanoTime() - deadline < 0);
    }
}
