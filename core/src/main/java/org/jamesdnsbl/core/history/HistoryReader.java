package org.jamesdnsbl.core.history;

import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.LoggerFactory;
import org.sqlite.ProgressHandler;

/**
 * Searches {@code history.db}, whether or not a server runs. Every method blocks, and throws {@link UserException} if
 * the file cannot be read. For one thread at a time.
 */
public final class HistoryReader implements AutoCloseable {
    /** Rows are numbered as they are written, which is within this of their time. */
    private static final Duration DISORDER = Duration.ofMinutes(10);

    private static final int INSTRUCTIONS_PER_LOOK = 1000;

    private final HistoryDb db;
    private final QueueLookup queue;

    private HistoryReader(HistoryDb db, QueueLookup queue) {
        this.db = db;
        this.queue = queue;
    }

    /** Empty if there is no history yet. */
    public static Optional<HistoryReader> open(Path dataFolder) {
        Path file = dataFolder.resolve(HistoryDb.FILE_NAME);
        return Sqlite.openReadOnly(file, HistoryDb.SCHEMA)
                .map(connection -> new HistoryReader(new HistoryDb(file, connection), new QueueLookup(dataFolder)));
    }

    /**
     * Up to {@code limit} rows, newest first. Between two calls the file is not being read.
     *
     * @param patience after this the search fails, so that it cannot keep a core from the mail
     */
    public List<HistoryRow> page(HistoryQuery query, int limit, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            ProgressHandler.setHandler(db.connection, INSTRUCTIONS_PER_LOOK, new ProgressHandler() {
                @Override
                protected int progress() {
                    return System.nanoTime() - deadline > 0 ? 1 : 0;
                }
            });
            List<HistoryRow> rows = limit > 0 && query.canMatch() ? search(query, limit) : List.of();
            rows.stream().filter(row -> row.state == MailState.WAITING).forEach(this::addWhyItWaits);
            return rows;
        } catch (SQLException e) {
            throw System.nanoTime() - deadline > 0
                    ? new UserException("the search took too long; add an address or a domain to it", e)
                    : Sqlite.failure(db.file, e);
        } catch (IndexOutOfBoundsException | NumberFormatException e) {
            throw new UserException(db.file + ": a row is corrupt; move the file away to start with an empty one", e);
        }
    }

    private List<HistoryRow> search(HistoryQuery query, int limit) throws SQLException {
        long first = query.since == Long.MIN_VALUE ? 0 : firstAt(query.since - DISORDER.toMillis());
        long end = Math.min(
                query.before,
                query.until == Long.MAX_VALUE ? Long.MAX_VALUE : firstAt(query.until + DISORDER.toMillis()));
        Optional<String> expression = query.expression();
        String byIndex = "SELECT mail.* FROM term CROSS JOIN mail ON number = term.rowid WHERE term MATCH ?5"
                + " AND term.rowid >= ?1 AND term.rowid < ?2 AND time >= ?3 AND time < ?4 ORDER BY term.rowid DESC";
        String byNumber =
                "SELECT * FROM mail WHERE number >= ?1 AND number < ?2 AND time >= ?3 AND time < ?4 ORDER BY number DESC";
        List<HistoryRow> page = new ArrayList<>();
        try (ResultSet found = (expression.isPresent()
                        ? db.statement(byIndex, first, end, query.since, query.until, expression.get())
                        : db.statement(byNumber, first, end, query.since, query.until))
                .executeQuery()) {
            while (page.size() < limit && found.next()) {
                HistoryRow row = HistoryDb.row(found);
                if (query.matches(row)) {
                    page.add(row);
                }
            }
        }
        return page;
    }

    /** The lowest number from which rows are no older than this. Bisection saves an index on the time. */
    private long firstAt(long time) throws SQLException {
        long low = 0;
        long high = db.number("SELECT max(number) FROM mail") + 1;
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (db.number("SELECT time FROM mail WHERE number >= ? ORDER BY number LIMIT 1", middle) < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** A primary that is away is noted once in the queue, not for each of the messages that wait for it. */
    private void addWhyItWaits(HistoryRow row) {
        try {
            queue.find(Shelf.WAITING, row)
                    .map(ListedMail::reason)
                    .filter(why -> row.events().stream()
                            .noneMatch(event -> event.text().contains(why)))
                    .ifPresent(why -> row.timeline.add(row.changed, MailState.WAITING, why, ""));
        } catch (UserException e) {
            LoggerFactory.getLogger(HistoryReader.class).debug("cannot ask the queue about {}", row.id, e);
        }
    }

    @Override
    public void close() {
        db.close();
        queue.close();
    }
}
