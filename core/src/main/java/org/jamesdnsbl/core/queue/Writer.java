package org.jamesdnsbl.core.queue;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that writes. Whatever gathers during a commit goes into the next, so twenty clients share one sync.
 * Futures complete on this thread: do not block there.
 */
final class Writer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Writer.class);
    private static final int MAX_BATCH = 128;
    private static final int MAX_WAITING = 10_000;
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int TICKS_BETWEEN_RETRIES = 4;

    /** What becomes of a change that the disk refuses. */
    enum OnFailure {
        /** For new mail: the sender still has it. */
        FAIL,
        /** For mail that is ours already: giving up would mean doing its last step again. */
        RETRY
    }

    private record Job(
            QueueDb.Change change, boolean writes, boolean sync, OnFailure onFailure, CompletableFuture<Void> done) {}

    private final QueueDb db;
    private final StoreHealth health;
    private final BlockingQueue<Job> waiting = new LinkedBlockingQueue<>();
    private final List<Job> parked = new ArrayList<>();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final QueueDb.Change afterEachCommit;
    private volatile boolean closing;

    /** @param afterEachCommit runs before the commit's futures complete */
    Writer(QueueDb db, StoreHealth health, QueueDb.Change afterEachCommit) {
        this.afterEachCommit = afterEachCommit;
        this.db = db;
        this.health = health;
    }

    /** @param eachTick runs four times a second, outside any transaction */
    void start(QueueDb.Change eachTick) {
        Threads.named("queue-writer").newThread(() -> run(eachTick)).start();
    }

    CompletableFuture<Void> write(boolean sync, OnFailure onFailure, QueueDb.Change change) {
        if (onFailure == OnFailure.FAIL && waiting.size() > MAX_WAITING) {
            return CompletableFuture.failedFuture(new UserException(db.file() + ": the disk cannot keep up"));
        }
        return submit(new Job(change, true, sync, onFailure, new CompletableFuture<>()));
    }

    /** Runs outside any transaction, so it works on a full disk, and after the writes that were asked for before. */
    <T> CompletableFuture<T> read(Query<T> query) {
        AtomicReference<T> result = new AtomicReference<>();
        QueueDb.Change run = db -> result.set(query.ask(db));
        return submit(new Job(run, false, false, OnFailure.FAIL, new CompletableFuture<>()))
                .thenApply(done -> requireNonNull(result.get()));
    }

    interface Query<T> {
        T ask(QueueDb db) throws SQLException;
    }

    private synchronized CompletableFuture<Void> submit(Job job) {
        if (closing) {
            refuse(job);
        } else {
            waiting.add(job);
        }
        return job.done();
    }

    private void refuse(Job job) {
        job.done().completeExceptionally(new UserException(db.file() + ": the store is closed"));
    }

    private void run(QueueDb.Change eachTick) {
        long nextTick = System.nanoTime() + TICK_NANOS;
        long ticks = 0;
        try {
            while (!closing || !waiting.isEmpty()) {
                Job first = waiting.poll(nextTick - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (first != null) {
                    runBatch(first);
                }
                if (System.nanoTime() - nextTick >= 0) {
                    if (++ticks % TICKS_BETWEEN_RETRIES == 0) {
                        retryParked();
                    }
                    look(new Job(eachTick, false, false, OnFailure.FAIL, new CompletableFuture<>()));
                    nextTick = System.nanoTime() + TICK_NANOS;
                }
            }
            retryParked();
        } catch (InterruptedException | RuntimeException | Error e) {
            health.failed(e);
        } finally {
            stopAccepting();
            parked.forEach(this::refuse);
            waiting.forEach(this::refuse);
            stopped.complete(null);
        }
    }

    private void runBatch(Job first) {
        List<Job> batch = new ArrayList<>();
        batch.add(first);
        waiting.drainTo(batch, MAX_BATCH - 1);
        commit(batch.stream().filter(Job::writes).toList());
        batch.stream().filter(job -> !job.writes()).forEach(this::look);
    }

    private void retryParked() {
        List<Job> again = List.copyOf(parked);
        parked.clear();
        commit(again);
    }

    /** One large message must not fail the deletions that would make room for it, so a failed batch goes one by one. */
    private void commit(List<Job> jobs) {
        if (jobs.isEmpty() || attempt(jobs).isEmpty()) {
            return;
        }
        emptyLog();
        for (Job job : jobs) {
            attempt(List.of(job)).ifPresent(failure -> fail(job, failure));
        }
    }

    private Optional<Throwable> attempt(List<Job> jobs) {
        List<Runnable> afterCommit;
        try {
            afterCommit = db.transaction(jobs.stream().anyMatch(Job::sync), db -> {
                for (Job job : jobs) {
                    job.change().apply(db);
                }
            });
        } catch (SQLException | RuntimeException | OutOfMemoryError e) {
            return Optional.of(e);
        }
        afterCommit.forEach(Runnable::run);
        look(new Job(afterEachCommit, false, false, OnFailure.FAIL, new CompletableFuture<>()));
        jobs.forEach(job -> job.done().complete(null));
        return Optional.empty();
    }

    /** Lets the log start over in the space that it has, which on a full disk is all that there is. */
    private void emptyLog() {
        try {
            db.execute("PRAGMA wal_checkpoint(PASSIVE)");
        } catch (SQLException e) {
            LOG.debug("cannot empty the log either", e);
        }
    }

    private void fail(Job job, Throwable failure) {
        if (failure instanceof SQLException disk) {
            health.failed(disk);
            if (job.onFailure() == OnFailure.RETRY) {
                parked.add(job);
            } else {
                job.done().completeExceptionally(db.failure(disk));
            }
        } else {
            job.done().completeExceptionally(failure);
        }
    }

    private void look(Job job) {
        try {
            job.change().apply(db);
            job.done().complete(null);
        } catch (SQLException | RuntimeException | OutOfMemoryError e) {
            health.failed(e);
            job.done().completeExceptionally(e instanceof SQLException disk ? db.failure(disk) : e);
        }
    }

    private synchronized void stopAccepting() {
        closing = true;
    }

    /** Waits until everything that was handed in has been written. */
    @Override
    public void close() {
        stopAccepting();
        waiting.add(new Job(wakeUp -> {}, false, false, OnFailure.FAIL, new CompletableFuture<>()));
        stopped.join();
    }
}
