package org.jamesdnsbl.core.content;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.jamesdnsbl.core.support.FairQueue;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;

/** The threads that read messages, on which customers take turns. */
final class ScanThreads implements AutoCloseable {
    private record Job(Runnable work, CompletableFuture<?> result) {}

    private final FairQueue<Job> waiting;
    private final ExecutorService threads;

    ScanThreads(String name, int count, int maxWaiting) {
        this.waiting = new FairQueue<>(maxWaiting);
        // The pool holds one blank ticket for each waiting job, so the queue above bounds it.
        this.threads = Threads.pool(name, count, Integer.MAX_VALUE);
    }

    /** Fails with a {@link RejectedExecutionException} if too many messages wait, and most are this customer's. */
    <T> CompletableFuture<T> submit(String share, Supplier<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Job surplus = add(share, new Job(() -> result.completeAsync(work, Runnable::run), result));
        if (surplus != null) {
            surplus.result().completeExceptionally(new RejectedExecutionException("too many messages wait to be read"));
            return result;
        }
        try {
            threads.execute(this::runNext);
        } catch (RejectedExecutionException closed) {
            result.completeExceptionally(closed);
        }
        return result;
    }

    private void runNext() {
        Job job = next();
        if (job != null) {
            job.work().run();
        }
    }

    private synchronized @Nullable Job add(String share, Job job) {
        return waiting.add(share, job);
    }

    private synchronized @Nullable Job next() {
        return waiting.poll();
    }

    @Override
    public void close() {
        threads.shutdown();
    }
}
