package org.jamesdnsbl.core.history;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.Move;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that writes the history. Whatever fails, it goes on taking what it is told, so that nothing piles up. */
final class Recorder implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(History.class);
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    /** Longer than the queue waits between its batches, so that one of those usually sets the pace. */
    private static final int TICKS_PER_BATCH = 4;

    private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(5);
    /** A file that is corrupt in one place fails now and then, and must not fill the log. */
    private static final long RETELL_NANOS = TimeUnit.HOURS.toNanos(1);

    /** The queue offers its next batch only when this one is done. */
    record Told(List<Move> moves, CompletableFuture<Void> done) {}

    private record Open(HistoryDb db, Pruner pruner, Reconciler reconciler) {}

    final NoteBuffer buffer = new NoteBuffer();
    final Queue<Told> told = new ConcurrentLinkedQueue<>();
    private final Path folder;
    private final HistoryLimits limits;
    private final boolean tidies;
    private final Clock clock;
    private final long started;
    private volatile boolean stopping;
    private volatile @Nullable String fault;

    private @Nullable Open open;
    private boolean failedToOpen;
    private long lastFailure = System.nanoTime() - RETELL_NANOS;

    Recorder(Path folder, HistoryLimits limits, boolean tidies, Clock clock) {
        this.folder = folder;
        this.limits = limits;
        this.tidies = tidies;
        this.clock = clock;
        this.started = clock.millis();
    }

    Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    void stop() {
        stopping = true;
    }

    @Override
    public void run() {
        while (!stopping) {
            boolean more = round();
            for (int tick = 0;
                    tick < TICKS_PER_BATCH && !more && !stopping && told.isEmpty() && !buffer.isFilling();
                    tick++) {
                LockSupport.parkNanos(TICK_NANOS);
            }
        }
        round();
        close();
    }

    /** @return whether there is more to do at once */
    private boolean round() {
        Told batch = told.poll();
        List<Move> moves = batch == null ? List.of() : batch.moves();
        List<Note> notes = buffer.take();
        int unwritten = notes.size() + moves.size();
        try {
            if (open == null && System.nanoTime() - lastFailure >= RETRY_NANOS) {
                open = open();
                // If it was a write that failed, only a write can show that all is well.
                fault = failedToOpen ? null : fault;
            }
            Open file = open;
            if (file == null) {
                return false;
            }
            if (unwritten > 0 || file.reconciler().hasWork()) {
                Sqlite.transaction(file.db().connection, () -> write(file, notes, moves));
                unwritten = 0;
                fault = null;
            }
            return tidies && !stopping && tidy(file);
        } catch (SQLException | RuntimeException | OutOfMemoryError e) {
            failed(e);
            return false;
        } finally {
            buffer.lost(unwritten);
            if (batch != null) {
                batch.done().complete(null);
            }
        }
    }

    private Open open() throws SQLException {
        HistoryDb db = HistoryDb.open(folder.resolve(HistoryDb.FILE_NAME));
        try {
            return new Open(
                    db, new Pruner(db, limits, folder.toFile()::getUsableSpace), new Reconciler(folder, started));
        } catch (SQLException e) {
            db.close();
            throw e;
        }
    }

    private boolean write(Open file, List<Note> notes, List<Move> moves) throws SQLException {
        RowBatch batch = new RowBatch(file.db());
        for (Note note : notes) {
            Offer offer = note.offer();
            batch.row(offer.id(), note.time(), offer.from(), offer.to()).apply(note, limits.subjects());
        }
        for (Move move : moves) {
            for (Address recipient : move.recipients()) {
                batch.row(move.id(), move.time(), move.sender(), recipient).apply(move);
            }
        }
        file.reconciler().settle(batch, clock.millis());
        batch.write();
        return true;
    }

    private boolean tidy(Open file) throws SQLException {
        try {
            file.reconciler().look(file.db(), clock.millis());
        } catch (UserException e) {
            // The queue tells of its own faults, and refusals are still worth recording.
            LOG.debug("cannot compare the history with the queue", e);
        }
        return file.pruner().prune(clock.millis());
    }

    private void failed(Throwable e) {
        Path file = folder.resolve(HistoryDb.FILE_NAME);
        String cause = e instanceof SQLException sql
                ? String.valueOf(Sqlite.failure(file, sql).getMessage())
                : e instanceof UserException ? String.valueOf(e.getMessage()) : file + ": " + Failures.describe(e);
        fault = "no history is recorded: " + cause;
        if (System.nanoTime() - lastFailure >= RETELL_NANOS) {
            LOG.error("mail flows, but {}", fault);
        }
        lastFailure = System.nanoTime();
        failedToOpen = open == null;
        close();
    }

    private void close() {
        if (open != null) {
            open.db().close();
            open = null;
        }
    }
}
