package org.jamesdnsbl.core.queue;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;

/**
 * What the operator does to waiting and held mail. It works on the file, so it needs no server; one that runs notices
 * within a second. Every method blocks, and throws {@link UserException} if the disk fails. For one thread at a time.
 */
public final class QueueAdmin implements AutoCloseable {
    private static final int MESSAGES_PER_COMMIT = 250;
    private static final int MAX_BACKLOGS = 1000;
    /** SQLite's lock is not fair: without a pause, a long deletion would keep a running server from writing. */
    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final String REQUEST_FLUSH = "INSERT OR IGNORE INTO flush_request VALUES (?)";
    private static final String OPERATOR = "operator";

    /** The two kinds of mail in the store. */
    public enum Shelf {
        WAITING,
        HELD
    }

    private interface Edit {
        /** @param meant the envelope with only those recipients that the filter covers */
        void apply(Entry entry, Envelope meant) throws SQLException;
    }

    private final QueueDb db;
    private final BodyChunks bodies;
    private final Clock clock;

    QueueAdmin(QueueDb db, Clock clock) {
        this.db = db;
        this.bodies = new BodyChunks(() -> new QueueDb(db.file()));
        this.clock = clock;
    }

    /** Empty, and nothing is created, if no server has used the folder yet. */
    public static Optional<QueueAdmin> open(Path dataFolder, Clock clock) {
        Path file = dataFolder.resolve(QueueDb.FILE_NAME);
        if (Files.exists(file) && FolderLock.isTaken(dataFolder)) {
            QueueDb.requireCurrentFormat(file);
        }
        return Files.notExists(file) ? Optional.empty() : Optional.of(new QueueAdmin(new QueueDb(file), clock));
    }

    /** Shows up to {@code limit} messages, oldest first. While {@code each} runs, the store is not being read. */
    public void list(Shelf shelf, MailFilter filter, long limit, Consumer<ListedMail> each) {
        AtomicLong left = new AtomicLong(limit);
        search(
                shelf,
                filter,
                search -> search.oldestFirst(message -> {
                    if (left.get() > 0) {
                        each.accept(search.describe(message));
                    }
                    return left.decrementAndGet() > 0;
                }));
    }

    /**
     * Up to {@code limit} messages, newest first. Unless it searches for words, its cost is not that of the backlog.
     *
     * @param before the {@link ListedMail#cursor} of the last message on the page before, or empty
     * @throws IllegalArgumentException if that is no cursor
     */
    public List<ListedMail> page(Shelf shelf, MailFilter filter, String before, int limit) {
        int dash = before.indexOf('-');
        if (!before.isEmpty() && dash < 1) {
            throw new IllegalArgumentException("expected the cursor of a listed message");
        }
        long arrived = before.isEmpty() ? Long.MAX_VALUE : Long.parseLong(before, 0, dash, 10);
        List<ListedMail> page = new ArrayList<>();
        search(
                shelf,
                filter,
                search -> search.newestFirst(
                        arrived,
                        before.substring(dash + 1),
                        message -> page.size() < limit && page.add(search.describe(message)) && page.size() < limit));
        return page;
    }

    public long heldCount() {
        return db.ask(reader -> reader.number("SELECT messages FROM held_total"));
    }

    /** For each customer that has mail. The spool's is under {@link Customer#NONE}. */
    public Map<Customer, Usage> usage() {
        Map<Customer, Usage> usage = new TreeMap<>();
        db.ask(PileCounts::all).forEach((customer, count) -> usage.put(customer, count.usage()));
        return usage;
    }

    /** When the oldest waiting mail arrived, for each customer that has some. */
    public Map<Customer, Long> waitingSince() {
        return db.ask(PileCounts::waitingSince);
    }

    /** The largest first. */
    public List<Backlog> backlogs() {
        return db.ask(reader -> PileCounts.backlogs(reader, MAX_BACKLOGS));
    }

    /** Readable until this object is closed. */
    public Optional<MessageBytes> heldBody(String id) {
        return body(Shelf.HELD, MailFilter.id(id));
    }

    /** The oldest message that the filter covers. Readable until this object is closed. */
    public Optional<MessageBytes> body(Shelf shelf, MailFilter filter) {
        List<MessageBytes> found = new ArrayList<>();
        search(
                shelf,
                filter,
                search ->
                        search.oldestFirst(message -> !found.add(message.get(0).body())));
        return found.stream().findFirst();
    }

    /** Makes the mail due, and asks the server to try its destinations now. Returns the number of messages. */
    public long flush(MailFilter filter) {
        long now = clock.millis();
        Set<String> requested = new HashSet<>();
        if (filter.equals(MailFilter.ALL)) {
            // First of all, so that no destination waits for the walk through another's backlog.
            db.ask(reader -> Pile.on(reader, Shelf.WAITING)).forEach(pile -> requested.add(pile.lane()));
            db.ask(writer -> writer.transaction(false, locked -> {
                for (String lane : requested) {
                    locked.update(REQUEST_FLUSH, lane);
                }
            }));
        }
        Predicate<Envelope> needed = envelope -> requested.add(envelope.lane()) || envelope.due() > now;
        return edit(Shelf.WAITING, filter, needed, (entry, meant) -> {
            db.update("UPDATE entry SET due = ?1 WHERE row = ?2 AND due > ?1", now, entry.row());
            db.update(REQUEST_FLUSH, meant.lane());
        });
    }

    public long release(MailFilter filter) {
        return release(filter, OPERATOR);
    }

    /**
     * Sends held mail on its way, with a new lifetime, to the recipients that the filter covers.
     *
     * @param who for the log and the history, after "released by"
     * @return the number of messages
     */
    public long release(MailFilter filter, String who) {
        return edit(Shelf.HELD, filter, any -> true, (entry, meant) -> {
            long now = clock.millis();
            remove(entry, meant);
            // A running server counts its rows upward in memory, so ours are negative.
            long row = ThreadLocalRandom.current().nextLong(Long.MIN_VALUE + 1, 0);
            Rows.insert(db, new Entry(row, meant.released(now), entry.body()));
            Journal.addDeed(db, now, Move.Kind.RELEASED, meant, who);
        });
    }

    public long delete(Shelf shelf, MailFilter filter) {
        return delete(shelf, filter, OPERATOR);
    }

    /**
     * A message stays for those of its recipients that the filter does not cover.
     *
     * @param who for the log and the history, after "deleted by"
     * @return the number of messages
     */
    public long delete(Shelf shelf, MailFilter filter, String who) {
        return edit(shelf, filter, any -> true, (entry, meant) -> {
            remove(entry, meant);
            bodies.deleteIfUnused(db, entry.body().id());
            Journal.addDeed(db, clock.millis(), Move.Kind.DELETED, meant, who);
        });
    }

    private void remove(Entry entry, Envelope meant) throws SQLException {
        List<Recipient> others = new ArrayList<>(entry.envelope().recipients());
        others.removeAll(Set.copyOf(meant.recipients()));
        Rows.delete(db, entry);
        if (!others.isEmpty()) {
            Rows.insert(db, new Entry(entry.row(), entry.envelope().to(others), entry.body()));
        }
    }

    /** Searches without the write lock, and takes it only for what was found and needs a change. */
    private long edit(Shelf shelf, MailFilter filter, Predicate<Envelope> needed, Edit edit) {
        AtomicLong edited = new AtomicLong();
        List<String> ids = new ArrayList<>();
        search(shelf, filter, search -> {
            search.oldestFirst(message -> {
                if (message.stream()
                        .map(Entry::envelope)
                        .filter(needed)
                        .toList()
                        .isEmpty()) {
                    edited.incrementAndGet();
                } else {
                    ids.add(message.get(0).envelope().id());
                }
                if (ids.size() == MESSAGES_PER_COMMIT) {
                    edited.addAndGet(commit(search, filter, ids, edit));
                    ids.clear();
                    LockSupport.parkNanos(PAUSE_NANOS);
                }
                return true;
            });
            edited.addAndGet(ids.isEmpty() ? 0 : commit(search, filter, ids, edit));
        });
        return edited.get();
    }

    private int commit(MailSearch search, MailFilter filter, List<String> ids, Edit edit) throws SQLException {
        Set<String> edited = new HashSet<>();
        db.transaction(true, locked -> {
            for (String id : ids) {
                for (Entry entry : search.entries(id)) {
                    Envelope envelope = entry.envelope();
                    edit.apply(
                            entry,
                            envelope.to(envelope.recipients().stream()
                                    .filter(filter::covers)
                                    .toList()));
                    edited.add(id);
                }
            }
        });
        return edited.size();
    }

    private interface Use {
        void of(MailSearch search) throws SQLException;
    }

    private void search(Shelf shelf, MailFilter filter, Use use) {
        try {
            use.of(new MailSearch(db, bodies, shelf, filter, clock.millis()));
        } catch (SQLException e) {
            throw db.failure(e);
        }
    }

    /**
     * Tells the listener the moves that it has yet to hear, unless a server runs, which does that by itself.
     *
     * @param listener asked for only if there is something to tell
     */
    public void reportUnlessServed(Supplier<MoveListener> listener) {
        Journal.Batch batch = db.ask(Journal::read);
        if (batch.last() == 0
                || FolderLock.isTaken(requireNonNull(db.file().toAbsolutePath().getParent()))) {
            return;
        }
        for (MoveListener history = listener.get(); batch.last() > 0; batch = db.ask(Journal::read)) {
            history.moved(batch.moves()).join();
            long last = batch.last();
            db.ask(writer -> writer.transaction(false, locked -> Journal.forget(locked, last)));
        }
    }

    /** Gives free space back. A running server does so by itself. */
    public void shrink() {
        for (long free = db.ask(reader -> reader.number("PRAGMA freelist_count"));
                free > 0;
                free -= Upkeep.PAGES_PER_STEP) {
            db.ask(writer -> writer.transaction(
                    false, locked -> locked.execute("PRAGMA incremental_vacuum(" + Upkeep.PAGES_PER_STEP + ")")));
            LockSupport.parkNanos(PAUSE_NANOS / 4);
        }
    }

    @Override
    public void close() {
        bodies.close();
        db.close();
    }
}
