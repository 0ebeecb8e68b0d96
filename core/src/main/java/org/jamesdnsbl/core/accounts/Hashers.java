package org.jamesdnsbl.core.accounts;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.BooleanSupplier;
import org.jamesdnsbl.core.support.FairQueue;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;

/**
 * The threads that hash passwords. Clients that have failed lately share one place in the line, however many they are,
 * and are the first to be turned away; so guessing from many addresses keeps no one else from logging in.
 */
final class Hashers implements AutoCloseable {
    static final int MAX_WAITING = 64;

    private record Job(BooleanSupplier work, CompletableFuture<Boolean> result) {}

    private final FairQueue<Job> waiting = new FairQueue<>(MAX_WAITING);
    private final ExecutorService pool;
    private int idleThreads;

    Hashers(int threads) {
        this.pool = Threads.pool("password", threads, threads);
        this.idleThreads = threads;
    }

    /** Fails if too many are waiting. */
    CompletableFuture<Boolean> submit(boolean suspect, BooleanSupplier work) {
        Job job = new Job(work, new CompletableFuture<>());
        Job turnedAway = add(suspect ? "failed lately" : "others", job);
        if (turnedAway != null) {
            turnedAway
                    .result()
                    .completeExceptionally(new UserException("too many passwords are waiting to be checked"));
        }
        return job.result();
    }

    private synchronized @Nullable Job add(String owner, Job job) {
        Job turnedAway = waiting.add(owner, job);
        if (idleThreads > 0) {
            idleThreads--;
            pool.execute(this::work);
        }
        return turnedAway;
    }

    private void work() {
        for (Job job = next(); job != null; job = next()) {
            job.result().completeAsync(job.work()::getAsBoolean, Runnable::run);
        }
    }

    private synchronized @Nullable Job next() {
        Job job = pool.isShutdown() ? null : waiting.poll();
        idleThreads += job == null ? 1 : 0;
        return job;
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
