package org.jamesdnsbl.core.queue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jspecify.annotations.Nullable;

/**
 * What the operator does to waiting and held mail. It works on the file, so it needs no server; one that runs notices
 * within a second. Every method blocks, and throws {@link UserException} if the disk fails.
 */
public final class QueueAdmin implements AutoCloseable {
    private static final int ROWS_PER_COMMIT = 500;
    private static final int MAX_BACKLOGS = 1000;
    /** SQLite's lock is not fair: without a pause, a long deletion would keep a running server from writing. */
    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final String MATCHING = " (lane = '" + Lane.HELD + "') = ?1 AND arrived <= ?2"
            + " AND (?3 = '[]' OR id IN (SELECT value FROM json_each(?3))) ";

    /** The two kinds of mail in the store. */
    public enum Shelf {
        WAITING,
        HELD
    }

    private interface Edit {
        void apply(Entry entry, List<Recipient> others) throws SQLException;
    }

    private record Outage(long nextTry, String error) {}

    private final Database db;
    private final Bodies bodies;
    private final Clock clock;

    QueueAdmin(Database db, Clock clock) {
        this.db = db;
        this.bodies = new Bodies(() -> new Database(db.file()));
        this.clock = clock;
    }

    /** Empty, and nothing is created, if no server has used the folder yet. */
    public static Optional<QueueAdmin> open(Path dataFolder, Clock clock) {
        Path file = dataFolder.resolve(Database.FILE_NAME);
        return Files.notExists(file) ? Optional.empty() : Optional.of(new QueueAdmin(new Database(file), clock));
    }

    /** Shows up to {@code limit} messages, oldest first, without holding them in memory. */
    public void list(Shelf shelf, MailFilter filter, long limit, Consumer<ListedMail> each) {
        Listing listing = new Listing(filter, limit, each);
        ask(db -> {
                    db.forEach("SELECT * FROM outage", listing::addOutage);
                    db.forEach(
                            Rows.SELECT + "WHERE" + MATCHING + "ORDER BY min(arrived) OVER (PARTITION BY id), id, row",
                            listing::add,
                            matching(shelf, filter, Long.MAX_VALUE));
                    return listing;
                })
                .emit();
    }

    /** Merges the entries of each message, which follow one another. */
    private final class Listing {
        private final Map<String, Outage> outages = new HashMap<>();
        private final MailFilter filter;
        private final Consumer<ListedMail> each;
        private long left;
        private @Nullable ListedMail current;

        Listing(MailFilter filter, long limit, Consumer<ListedMail> each) {
            this.filter = filter;
            this.left = limit;
            this.each = each;
        }

        void addOutage(ResultSet row) throws SQLException {
            outages.put(row.getString("lane"), new Outage(row.getLong("next_try"), row.getString("error")));
        }

        void add(ResultSet row) throws SQLException {
            if (left == 0) {
                return;
            }
            Entry entry = Rows.read(row, bodies);
            if (entry.envelope().recipients().stream().anyMatch(filter::covers)) {
                ListedMail next = describe(entry);
                if (current != null && !current.id().equals(next.id())) {
                    emit();
                }
                current = current == null ? next : current.merge(next);
            }
        }

        private ListedMail describe(Entry entry) {
            Envelope envelope = entry.envelope();
            Outage outage = outages.getOrDefault(envelope.lane(), new Outage(0, envelope.note()));
            return new ListedMail(
                    envelope.id(),
                    envelope.sender(),
                    envelope.addresses(),
                    entry.body().size(),
                    Instant.ofEpochMilli(envelope.arrived()),
                    Instant.ofEpochMilli(Math.max(envelope.due(), outage.nextTry())),
                    envelope.tries(),
                    List.of(envelope.lane()),
                    outage.error());
        }

        void emit() {
            if (current != null && left > 0) {
                left--;
                each.accept(current);
            }
            current = null;
        }
    }

    public long heldCount() {
        return ask(db -> db.number("SELECT count(DISTINCT id) FROM entry WHERE lane = ?", Lane.HELD));
    }

    /** The largest first. */
    public List<Backlog> backlogs() {
        String sql = """
                SELECT lane, count(*), min(arrived), max(min(due), coalesce(next_try, 0)), coalesce(error, max(note))
                FROM entry LEFT JOIN outage USING (lane) WHERE lane != ? GROUP BY lane ORDER BY 2 DESC, 1 LIMIT ?""";
        Database.RowReader<Backlog> reader = row -> new Backlog(
                row.getString(1),
                row.getLong(2),
                Instant.ofEpochMilli(row.getLong(3)),
                Instant.ofEpochMilli(row.getLong(4)),
                row.getString(5));
        return ask(db -> db.query(sql, reader, Lane.HELD, MAX_BACKLOGS));
    }

    /** Readable until this object is closed. */
    public Optional<MessageBytes> heldBody(String id) {
        String sql = Rows.SELECT + "WHERE lane = ? AND id = ? LIMIT 1";
        return ask(db -> db.query(sql, row -> Rows.read(row, bodies), Lane.HELD, id)).stream()
                .findFirst()
                .map(Entry::body);
    }

    /** Makes the mail due, and asks the server to try its destinations now. Returns the number of messages. */
    public long flush(MailFilter filter) {
        long now = clock.millis();
        return edit(Shelf.WAITING, filter, (entry, others) -> {
            db.update("UPDATE entry SET due = ?1 WHERE row = ?2 AND due > ?1", now, entry.row());
            db.update(
                    "INSERT OR IGNORE INTO flush_request VALUES (?)",
                    entry.envelope().lane());
        });
    }

    /** Sends held mail on its way, with a new lifetime. Returns the number of messages. */
    public long release(MailFilter filter) {
        long now = clock.millis();
        return edit(
                Shelf.HELD,
                filter,
                (entry, others) -> db.update(
                        "UPDATE entry SET lane = ?1, arrived = ?2, due = ?2, tries = 0, note = '' WHERE row = ?3",
                        Lane.RELEASED,
                        now,
                        entry.row()));
    }

    /** A message stays for those of its recipients that the filter does not cover. Returns the number of messages. */
    public long delete(Shelf shelf, MailFilter filter) {
        return edit(shelf, filter, (entry, others) -> {
            if (others.isEmpty()) {
                Rows.delete(db, entry);
                bodies.deleteIfUnused(db, entry.body().id());
            } else {
                db.update("UPDATE entry SET recipients = ? WHERE row = ?", Rows.encode(others), entry.row());
            }
        });
    }

    private long edit(Shelf shelf, MailFilter filter, Edit edit) {
        // Mail that arrives while a command runs is left alone.
        Object[] matching = matching(shelf, filter, clock.millis());
        Set<String> edited = new HashSet<>();
        List<Entry> page = new ArrayList<>();
        do {
            long after = page.isEmpty() ? 0 : page.get(page.size() - 1).row();
            page.clear();
            ask(db -> db.transaction(true, locked -> {
                page.addAll(locked.query(
                        Rows.SELECT + "WHERE" + MATCHING + "AND row > ?4 ORDER BY row LIMIT " + ROWS_PER_COMMIT,
                        row -> Rows.read(row, bodies),
                        matching[0],
                        matching[1],
                        matching[2],
                        after));
                for (Entry entry : page) {
                    List<Recipient> all = entry.envelope().recipients();
                    List<Recipient> others =
                            all.stream().filter(one -> !filter.covers(one)).toList();
                    if (others.size() < all.size()) {
                        edit.apply(entry, others);
                        edited.add(entry.envelope().id());
                    }
                }
            }));
            LockSupport.parkNanos(PAUSE_NANOS);
        } while (page.size() == ROWS_PER_COMMIT);
        return edited.size();
    }

    private Object[] matching(Shelf shelf, MailFilter filter, long arrivedBy) {
        long latest =
                filter.olderThan().map(age -> clock.millis() - age.toMillis()).orElse(arrivedBy);
        return new Object[] {shelf == Shelf.HELD, latest, filter.ids().isEmpty() ? "[]" : Json.of(filter.ids())};
    }

    /** Gives free space back. A running server does so by itself. */
    public void shrink() {
        for (long free = ask(db -> db.number("PRAGMA freelist_count")); free > 0; free -= Upkeep.PAGES_PER_STEP) {
            ask(db -> db.transaction(
                    false, locked -> locked.execute("PRAGMA incremental_vacuum(" + Upkeep.PAGES_PER_STEP + ")")));
            LockSupport.parkNanos(PAUSE_NANOS / 4);
        }
    }

    private <T> T ask(Writer.Query<T> query) {
        try {
            return query.ask(db);
        } catch (SQLException e) {
            throw db.failure(e);
        }
    }

    @Override
    public void close() {
        bodies.close();
        db.close();
    }
}
