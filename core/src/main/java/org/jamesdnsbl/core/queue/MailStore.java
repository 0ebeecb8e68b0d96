package org.jamesdnsbl.core.queue;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;

/** The running server's store. Only {@link #open} and {@link #close} block. */
public final class MailStore implements AutoCloseable {
    private final FolderLock lock;
    private final Database db;
    private final Clock clock;
    private final Health health;
    private final DiskRoom room;
    private final Writer writer;
    private final Bodies bodies;
    private final LargeBodies largeBodies;
    private final Lanes lanes = new Lanes();
    /** SQLite would reuse the number of a row that the operator deletes while we are delivering it. */
    private final AtomicLong lastNumber;

    private MailStore(FolderLock lock, Database db, Clock clock) throws IOException, SQLException {
        this.lock = lock;
        this.db = db;
        this.clock = clock;
        health = new Health(db.file());
        room = new DiskRoom(db.file());
        writer = new Writer(db, health);
        bodies = new Bodies(() -> new Database(db.file()));
        largeBodies = new LargeBodies(writer, bodies);
        lastNumber = new AtomicLong(Math.max(
                db.number("SELECT max(row) FROM entry"),
                Math.max(db.number("SELECT max(body) FROM chunk"), db.number("SELECT max(body) FROM upload"))));
        Upkeep upkeep = new Upkeep(writer, health, room, lanes);
        upkeep.atStart(db);
        largeBodies.discardUnfinished(db);
        writer.start(upkeep::tick);
    }

    /** @throws UserException if another server has the folder, or the store is corrupt, unwritable or too new */
    public static MailStore open(Path dataFolder, Clock clock) {
        FolderLock lock = FolderLock.take(dataFolder);
        Path file = dataFolder.resolve(Database.FILE_NAME);
        Database db = null;
        MailStore store = null;
        try {
            db = new Database(file);
            store = new MailStore(lock, db, clock);
            return store;
        } catch (IOException e) {
            throw UserException.cannot("measure the disk", file, e);
        } catch (SQLException e) {
            throw Sqlite.failure(file, e);
        } finally {
            if (store == null) {
                lock.close();
                if (db != null) {
                    db.close();
                }
            }
        }
    }

    /** Stores mail that its sender still has. Completes once it is synced; fails at once if the disk is full. */
    public CompletableFuture<Void> accept(List<Envelope> envelopes, MessageBytes body) {
        long size = body.size();
        if (health.isCorrupt() || !room.promise(size)) {
            return CompletableFuture.failedFuture(
                    new UserException(health.fault().orElseGet(room::shortage)));
        }
        return add(envelopes, body, true, Writer.OnFailure.FAIL).whenComplete((done, failure) -> room.stored(size));
    }

    /**
     * Stores the next step of mail that is ours already. On a full disk it waits. A body that is in the store is
     * shared and needs no sync: a crash that loses this commit also loses the later one that ends the step before.
     */
    public CompletableFuture<Void> pass(List<Envelope> envelopes, MessageBytes body) {
        return add(envelopes, body, !isStored(body), Writer.OnFailure.RETRY);
    }

    private CompletableFuture<Void> add(
            List<Envelope> envelopes, MessageBytes body, boolean sync, Writer.OnFailure onFailure) {
        if (envelopes.isEmpty()) {
            return completedFuture(null);
        }
        if (!isStored(body) && body.size() > Bodies.CHUNK_BYTES) {
            return largeBodies.store(
                    lastNumber.incrementAndGet(), body, onFailure, (db, stored) -> insert(db, envelopes, stored));
        }
        return writer.write(sync, onFailure, db -> insert(db, envelopes, body));
    }

    /** The body is stored already, or is small. */
    void insert(Database db, List<Envelope> envelopes, MessageBytes body) throws SQLException {
        if (envelopes.isEmpty()) {
            return;
        }
        StoredBody stored =
                isStored(body) ? (StoredBody) body : bodies.insert(db, lastNumber.incrementAndGet(), read(body));
        if (isStored(body) && !Bodies.exists(db, stored.id())) {
            throw new UserException(envelopes.get(0).id() + ": the message has been deleted");
        }
        for (Envelope envelope : envelopes) {
            Entry entry = new Entry(lastNumber.incrementAndGet(), envelope, stored);
            Rows.insert(db, entry);
            db.afterCommit(() -> lanes.arrived(entry));
        }
    }

    private boolean isStored(MessageBytes body) {
        return body instanceof StoredBody stored && stored.isIn(bodies);
    }

    private static byte[] read(MessageBytes body) {
        try (InputStream in = body.open()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The body with this {@link StoredBody#sourceId}; empty for any other source. */
    public Optional<MessageBytes> body(@Nullable String sourceId) {
        return Optional.ofNullable(sourceId).flatMap(id -> StoredBody.fromSourceId(bodies, id));
    }

    /** @param wake called, on any thread, when the lane may have an entry to claim; it must not block */
    public Lane openLane(String name, Runnable wake) {
        Lane lane = new Lane(name, this, wake);
        lanes.add(lane);
        return lane;
    }

    public void watch(LaneWatcher watcher) {
        lanes.watch(watcher);
    }

    /** The lanes whose names begin so, each with the time at which its first entry is due, earliest first. */
    public CompletableFuture<Map<String, Long>> firstDue(String prefix, int limit) {
        // Hops from one lane to the next in the index, where GROUP BY would read a whole backlog.
        String sql = """
                WITH RECURSIVE lanes (name) AS (
                    SELECT min(lane) FROM entry WHERE lane >= ?1
                    UNION ALL SELECT (SELECT min(lane) FROM entry WHERE lane > name) FROM lanes WHERE instr(name, ?1) = 1)
                SELECT name, (SELECT min(due) FROM entry WHERE lane = name) FROM lanes WHERE instr(name, ?1) = 1
                ORDER BY 2 LIMIT ?2""";
        return writer.read(db -> {
            Map<String, Long> dues = new LinkedHashMap<>();
            db.forEach(sql, row -> dues.put(row.getString(1), row.getLong(2)), prefix, limit);
            return dues;
        });
    }

    /** When something last happened, across restarts; 0 if never. */
    public CompletableFuture<Long> moment(String name) {
        return writer.read(db -> db.number("SELECT time FROM moment WHERE name = ?", name));
    }

    /** Stores a notice, and with it the time as the {@link #moment} of that name. */
    public CompletableFuture<Void> passAndRecord(Notice notice, String moment) {
        return writer.write(true, Writer.OnFailure.FAIL, db -> {
            insert(db, notice.envelopes(), notice.body());
            db.update("REPLACE INTO moment VALUES (?, ?)", moment, now());
        });
    }

    /** From memory. False when the disk is nearly full, or the store is corrupt. */
    public boolean hasRoomFor(long bytes) {
        return !health.isCorrupt() && room.has(bytes);
    }

    /** Why new mail cannot be stored, if it cannot. */
    public Optional<String> fault() {
        return health.fault().or(room::fault);
    }

    /** The operator's view, on a connection of its own. Opening it blocks; the caller closes it. */
    public QueueAdmin admin() {
        return new QueueAdmin(new Database(db.file()), clock);
    }

    public long now() {
        return clock.millis();
    }

    Entry entry(ResultSet row) throws SQLException {
        return Rows.read(row, bodies);
    }

    Writer writer() {
        return writer;
    }

    Bodies bodies() {
        return bodies;
    }

    Lanes lanes() {
        return lanes;
    }

    @Override
    public void close() {
        try (lock;
                db;
                bodies) {
            largeBodies.close();
            writer.close();
        }
    }
}
