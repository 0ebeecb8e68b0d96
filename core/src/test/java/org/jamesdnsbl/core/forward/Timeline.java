package org.jamesdnsbl.core.forward;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/** A clock that moves only when it is told to, and the loop. The wall clock can be set apart from the ticks. */
final class Timeline extends Clock implements Executor {
    private static final long START = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();

    private record Event(long time, long order, Runnable task) {}

    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Queue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::order));
    private volatile long ticks;
    private volatile long offset;
    private long order;

    long ticks() {
        return ticks;
    }

    void setWallClock(Duration by) {
        offset += by.toMillis();
    }

    void after(long millis, Runnable task) {
        events.add(new Event(ticks + millis, order++, task));
    }

    <T> CompletableFuture<T> later(long millis, T value) {
        CompletableFuture<T> future = new CompletableFuture<>();
        after(millis, () -> future.complete(value));
        return future;
    }

    /** @param barrier returns once other threads have done what they were asked to */
    void run(long millis, Runnable barrier) {
        long end = ticks + millis;
        settle(barrier);
        while (!events.isEmpty() && events.peek().time() <= end) {
            ticks = events.peek().time();
            while (!events.isEmpty() && events.peek().time() == ticks) {
                events.remove().task().run();
            }
            settle(barrier);
        }
        ticks = end;
    }

    private void settle(Runnable barrier) {
        do {
            for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
                task.run();
            }
            barrier.run();
        } while (!tasks.isEmpty());
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(START + ticks + offset);
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return this;
    }
}
