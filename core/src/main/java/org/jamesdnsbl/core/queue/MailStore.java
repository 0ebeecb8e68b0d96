package org.jamesdnsbl.core.queue;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;

/** The running server's store. Only {@link #open} and {@link #close} block. */
public final class MailStore implements AutoCloseable {
    private final FolderLock lock;
    private final QueueDb db;
    private final Clock clock;
    private final StoreHealth health;
    private final DiskRoom room;
    private final Writer writer;
    private final BodyChunks bodies;
    private final LargeBodies largeBodies;
    private final OpenLanes lanes = new OpenLanes();
    private final Handovers handovers = new Handovers();
    private final JournalFeed journal;
    private final Shares shares;
    private final Edits edits;
    private final Regrouping regrouping;
    private final ClockWatch clockWatch;
    private final Caretaker caretaker;

    private MailStore(FolderLock lock, QueueDb db, Clock clock) throws IOException, SQLException {
        this.lock = lock;
        this.db = db;
        this.clock = clock;
        health = new StoreHealth(db.file());
        room = new DiskRoom(db.file());
        shares = new Shares(room);
        writer = new Writer(db, health, shares::recountCustomers);
        bodies = new BodyChunks(() -> new QueueDb(db.file()));
        largeBodies = new LargeBodies(writer, bodies);
        long lastNumber = Math.max(
                db.number("SELECT max(row) FROM entry"),
                Math.max(db.number("SELECT max(body) FROM chunk"), db.number("SELECT max(body) FROM upload")));
        journal = new JournalFeed(writer);
        edits = new Edits(bodies, lanes, shares, room, clock, journal::hasListener, lastNumber);
        Upkeep upkeep = new Upkeep(writer, health, room, lanes, shares);
        upkeep.atStart(db);
        largeBodies.discardUnfinished(db);
        writer.start(upkeep::tick);
        regrouping = new Regrouping(writer, shares, edits, lanes);
        clockWatch = new ClockWatch(writer, lanes, clock);
        caretaker = new Caretaker(
                db.file(),
                List.of(
                        clockWatch,
                        journal,
                        regrouping,
                        new HeldExpiry(writer, shares, edits, bodies, clock),
                        new Headings(writer)));
    }

    /** @throws UserException if another server has the folder, or the store is corrupt, unwritable or too new */
    public static MailStore open(Path dataFolder, Clock clock) {
        FolderLock lock = FolderLock.take(dataFolder);
        Path file = dataFolder.resolve(QueueDb.FILE_NAME);
        QueueDb db = null;
        MailStore store = null;
        try {
            db = new QueueDb(file);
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
     * Mail that the pipeline is working on is safe in the spool, and is stored when its entry there ends.
     */
    public CompletableFuture<Void> pass(List<Envelope> envelopes, MessageBytes body) {
        if (handovers.keep(envelopes, body)) {
            return completedFuture(null);
        }
        return add(envelopes, body, !edits.isStored(body), Writer.OnFailure.RETRY);
    }

    private CompletableFuture<Void> add(
            List<Envelope> envelopes, MessageBytes body, boolean sync, Writer.OnFailure onFailure) {
        if (envelopes.isEmpty()) {
            return completedFuture(null);
        }
        if (!edits.isStored(body) && body.size() > BodyChunks.CHUNK_BYTES) {
            return largeBodies.store(
                    edits.nextNumber(), body, onFailure, (db, stored) -> edits.insert(db, envelopes, stored));
        }
        return writer.write(sync, onFailure, db -> edits.insert(db, envelopes, body));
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
        return writer.read(db -> Pile.firstDue(db, prefix, limit));
    }

    /**
     * Sets who the customers are: before any mail is stored, and after each reload. Stored mail whose recipients have
     * gone to another customer follows in the background.
     */
    public void follow(CustomerBook book) {
        regrouping.follow(book);
    }

    /** Sets who hears of every move from now on, and of those that commands and earlier runs have left untold. */
    public void report(MoveListener listener) {
        journal.listen(listener);
    }

    /** From memory, for RCPT. A full disk is {@link #hasRoomFor}'s to tell. */
    public Allowance allowance(Customer customer) {
        return shares.allowance(customer);
    }

    /** Counts a message against the room, and against its recipients' customers, from DATA on. */
    public Arrival arrival(Collection<Address> recipients) {
        return new Arrival(room, shares, shares.customersOf(recipients));
    }

    /** From memory, and up to a quarter of a second old. */
    public Usage usage(Customer customer) {
        return shares.usage(customer);
    }

    /** From the file, with every change that was asked for before. */
    public CompletableFuture<Usage> exactUsage(Customer customer) {
        return writer.read(db -> PileCounts.of(db, customer).usage());
    }

    /** From memory, for each customer that has mail. The spool's is under {@link Customer#NONE}. */
    public Map<Customer, Usage> usage() {
        return shares.usage();
    }

    /** When the oldest waiting mail arrived, for each customer that has some. */
    public CompletableFuture<Map<Customer, Long>> waitingSince() {
        return writer.read(PileCounts::waitingSince);
    }

    /**
     * Makes mail due that would wait longer than any pause, as it does if the clock was set back while the server was
     * stopped. While it runs, the store notices that by itself.
     */
    public void limitPauses(Duration longest) {
        clockWatch.limitPauses(longest);
    }

    /** Sets a {@link #moment}; 0 forgets it. */
    public CompletableFuture<Void> setMoment(String name, long time) {
        return writer.write(false, Writer.OnFailure.RETRY, db -> {
            db.update("REPLACE INTO moment VALUES (?, ?)", name, time);
            db.update("DELETE FROM moment WHERE name = ? AND time = 0", name);
        });
    }

    /** When something last happened, across restarts; 0 if never. */
    public CompletableFuture<Long> moment(String name) {
        return writer.read(db -> db.number("SELECT time FROM moment WHERE name = ?", name));
    }

    /** Stores a notice, and with it the time as the {@link #moment} of that name. */
    public CompletableFuture<Void> passAndRecord(Notice notice, String moment) {
        return writer.write(true, Writer.OnFailure.FAIL, db -> {
            edits.insert(db, notice.envelopes(), notice.body());
            db.update("REPLACE INTO moment VALUES (?, ?)", moment, now());
        });
    }

    /** From memory. False when the disk is nearly full, or the store is corrupt. */
    public boolean hasRoomFor(long bytes) {
        return !health.isCorrupt() && room.has(bytes);
    }

    /** From memory: whether half of the room for mail is gone, so that other stores on the disk should stop growing. */
    public boolean isTight() {
        return room.isTight();
    }

    /** Why new mail cannot be stored, if it cannot. */
    public Optional<String> fault() {
        return health.fault().or(room::fault);
    }

    /** The operator's view, on a connection of its own. Opening it blocks; the caller closes it. */
    public QueueAdmin admin() {
        return new QueueAdmin(new QueueDb(db.file()), clock);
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

    Handovers handovers() {
        return handovers;
    }

    Edits edits() {
        return edits;
    }

    OpenLanes lanes() {
        return lanes;
    }

    @Override
    public void close() {
        try (lock;
                db;
                bodies) {
            caretaker.close();
            largeBodies.close();
            writer.close();
        }
    }
}
