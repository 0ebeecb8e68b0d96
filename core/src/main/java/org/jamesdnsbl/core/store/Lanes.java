package org.jamesdnsbl.core.store;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;

/**
 * Threads for blocking store calls. Work for one key runs in the order given, so that a recipient that was given back
 * is gone before the same login's next one is counted.
 */
public final class Lanes implements AutoCloseable {
    private static final int MAX_WAITING = 20_000;
    private static final Duration MAX_LAG = Duration.ofSeconds(3);
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(5);

    private final List<ExecutorService> lanes;
    private final Runnable onLag;

    /** @param onLag runs before work that has waited too long for its turn */
    Lanes(int count, Runnable onLag) {
        this("state", count, onLag);
    }

    Lanes(String name, int count, Runnable onLag) {
        this.lanes = IntStream.range(0, count)
                .mapToObj(number -> Threads.pool(name + "-" + number, 1, MAX_WAITING))
                .toList();
        this.onLag = onLag;
    }

    /** Never blocks or throws: with too much waiting, the future fails. */
    public <T> CompletableFuture<T> call(String key, Supplier<T> work) {
        long given = System.nanoTime();
        try {
            return CompletableFuture.supplyAsync(
                    () -> {
                        if (System.nanoTime() - given > MAX_LAG.toNanos()) {
                            onLag.run();
                        }
                        return work.get();
                    },
                    lanes.get(Math.floorMod(key.hashCode(), lanes.size())));
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(new UserException("the state store is too busy, or closed", e));
        }
    }

    public CompletableFuture<Void> run(String key, Runnable work) {
        return call(key, () -> {
                    work.run();
                    return key;
                })
                .thenRun(() -> {});
    }

    /** Finishes the work that waits. */
    @Override
    public void close() {
        lanes.forEach(ExecutorService::shutdown);
        long end = System.nanoTime() + CLOSE_WAIT.toNanos();
        try {
            for (ExecutorService lane : lanes) {
                lane.awaitTermination(end - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
