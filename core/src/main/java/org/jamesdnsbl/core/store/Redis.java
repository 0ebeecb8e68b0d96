package org.jamesdnsbl.core.store;

import com.google.common.util.concurrent.Uninterruptibles;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The link to Redis, and the knowledge whether it is there. After one failure nobody waits for it again: callers get
 * their local answer at once, until a heartbeat finds it back.
 */
public final class Redis implements AutoCloseable {
    /** Entries in one script call, so that a large transfer does not keep other nodes waiting. */
    public static final int BATCH = 500;

    static final int LANES = 8;
    static final int SIDE_LANES = 4;

    private static final Logger LOG = LoggerFactory.getLogger(Redis.class);
    private static final String PREFIX = "dnsbl:";
    private static final int FORMAT = 1;
    private static final Duration TIMEOUT = Duration.ofSeconds(1);
    private static final Duration HEARTBEAT = Duration.ofSeconds(1);
    private static final Duration MAX_FIRST_WAIT = Duration.ofSeconds(3);
    private static final int MAX_MISSED_CHANGES = 20_000;

    /** The generation changes when Redis loses its data. The writes fail where Redis is full or a replica. */
    private static final String GREET = """
            redis.call('SETNX', KEYS[1], ARGV[1])
            redis.call('SETNX', KEYS[2], ARGV[2])
            return redis.call('MGET', KEYS[1], KEYS[2])
            """;

    /** A replica, a full Redis and a login that may only read all answer a GET. */
    private static final String TRY_OUT = """
            redis.call('SET', KEYS[2], '', 'PX', 1)
            return {redis.call('GET', KEYS[1]) or ARGV[1]}
            """;

    /** Redis did not do what was asked. The message never holds the password. */
    public static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final boolean refused;

        Failure(String message, boolean refused) {
            super(message);
            this.refused = refused;
        }
    }

    private final RedisUrl url;
    private final Fault fault = new Fault(LOG);
    private final ScheduledExecutorService monitor = Threads.timer("redis");
    private final CountDownLatch firstContact = new CountDownLatch(1);
    private final List<Runnable> beforeUse = new CopyOnWriteArrayList<>();
    private final List<Runnable> afterReturn = new CopyOnWriteArrayList<>();
    private final Deque<Runnable> missed = new ArrayDeque<>();
    private volatile @Nullable RedisConnections connections;
    private volatile boolean reachable;
    private volatile String lastProblem = "not asked yet";
    private volatile boolean monitored;
    private String generation = "";

    Redis(URI url) {
        this.url = RedisUrl.of(url);
    }

    /** For {@code doctor}: why this Redis cannot be used, if it cannot. Blocks, and leaves nothing behind. */
    public static Optional<String> problem(URI url) {
        try (Redis redis = new Redis(url)) {
            try {
                redis.reconnect();
                redis.run(TRY_OUT, List.of("format", "doctor"), List.of(FORMAT)).forEach(Redis::requireKnownFormat);
                return Optional.empty();
            } catch (Failure e) {
                return Optional.of(redis.describe(Failures.describe(e)));
            }
        }
    }

    /**
     * Runs a Lua script, which Redis does atomically. Call it within {@link #ask}, {@link #tell} or a carry-over.
     *
     * @param keys without our prefix
     * @return the elements of the table that the script returns, if any
     */
    public List<String> run(String script, List<String> keys, List<?> arguments) {
        RedisConnections current = connections;
        if (current == null) {
            throw new Failure(lastProblem, false);
        }
        return current.run(
                script,
                keys.stream().map(key -> PREFIX + key).toList(),
                arguments.stream().map(String::valueOf).toList());
    }

    /** The shared answer, or the local one if Redis is away or fails now. */
    public <T> T ask(Supplier<T> shared, Supplier<T> local) {
        if (!Uninterruptibles.awaitUninterruptibly(firstContact, MAX_FIRST_WAIT)) {
            firstContact.countDown();
        }
        if (reachable) {
            try {
                return shared.get();
            } catch (Failure e) {
                lose(Failures.describe(e));
            }
        }
        return local.get();
    }

    /** Makes a change now or, if Redis is away, when it is back. Making it twice must do no harm. */
    public void tell(Runnable change) {
        while (!keepIfAway(change)) {
            try {
                change.run();
                return;
            } catch (Failure e) {
                lose(Failures.describe(e));
            }
        }
    }

    private synchronized boolean keepIfAway(Runnable change) {
        if (!reachable && missed.size() < MAX_MISSED_CHANGES) {
            missed.add(change);
        }
        return !reachable;
    }

    /** Registers a carry-over that must be complete before Redis is asked anything. */
    public void carryOverFirst(Runnable transfer) {
        beforeUse.add(transfer);
    }

    /** Registers a carry-over that may take long, and runs while Redis is in use. */
    public void carryOverMeanwhile(Runnable transfer) {
        afterReturn.add(transfer);
    }

    /** Carries over, in the background, state that has appeared since Redis was met. */
    public void carryOverNow(Runnable transfer) {
        if (reachable && monitored) {
            monitor.execute(() -> carryOver(transfer));
        }
    }

    public boolean isReachable() {
        return reachable;
    }

    /** Why Redis is not in use, if it is not. */
    public Optional<String> absence() {
        return reachable ? Optional.empty() : Optional.of(describe(lastProblem));
    }

    /** For a server: keeps looking for Redis, in the background. */
    void monitor() {
        monitored = true;
        monitor.scheduleWithFixedDelay(this::heartbeat, 0, HEARTBEAT.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** For a command: one try, and no carry-over. */
    void connectOnce() {
        try {
            reconnect();
            greet();
            reachable = true;
        } catch (Failure e) {
            lastProblem = Failures.describe(e);
        }
        firstContact.countDown();
    }

    void lose(String why) {
        lastProblem = why;
        reachable = false;
        if (monitored) {
            fault.report(describe(why) + "; mail flows on this node's own state until it is back");
        }
    }

    private String describe(String problem) {
        return url + " is unreachable or unusable: " + problem;
    }

    private void heartbeat() {
        try {
            boolean wasAway = !reachable;
            if (wasAway) {
                reconnect();
            }
            String found = greet();
            if (wasAway || !found.equals(generation)) {
                generation = found;
                resume();
            }
        } catch (RuntimeException e) {
            lose(Failures.describe(e));
        } finally {
            firstContact.countDown();
        }
    }

    private void resume() {
        for (Runnable transfer : beforeUse) {
            if (!carryOver(transfer)) {
                return;
            }
        }
        for (Runnable change = nextMissed(); change != null; change = nextMissed()) {
            replay(change);
        }
        firstContact.countDown();
        fault.clear(url + " is back; state is shared again");
        afterReturn.forEach(this::carryOver);
    }

    /** Returns whether Redis held out. A local store that cannot be read is no reason to stop sharing. */
    private boolean carryOver(Runnable transfer) {
        try {
            transfer.run();
        } catch (Failure e) {
            lose(Failures.describe(e));
            return false;
        } catch (UserException e) {
            LOG.warn("local state was not carried over to {}: {}", url, Failures.describe(e));
        }
        return true;
    }

    /** With the last one Redis counts as back, in one step, so that no change slips in between. */
    private synchronized @Nullable Runnable nextMissed() {
        Runnable change = missed.poll();
        reachable = change == null;
        return change;
    }

    private void replay(Runnable change) {
        try {
            change.run();
        } catch (Failure e) {
            // A change that Redis refuses is dropped, or it would stand in the way for ever.
            if (!e.refused) {
                synchronized (this) {
                    missed.addFirst(change);
                }
            }
            throw e;
        }
    }

    private String greet() {
        List<String> found = run(GREET, List.of("format", "generation"), List.of(FORMAT, UUID.randomUUID()));
        requireKnownFormat(found.get(0));
        return found.get(1);
    }

    private static void requireKnownFormat(String format) {
        if (!format.equals(String.valueOf(FORMAT))) {
            throw new Failure(
                    "found format version " + format + ", which is newer than this release knows (" + FORMAT
                            + "); upgrade this node",
                    true);
        }
    }

    private void reconnect() {
        disconnect();
        // Besides the lanes, the monitor and the keeper of the autowhite files talk to Redis.
        connections = new RedisConnections(url, LANES + SIDE_LANES + 2, TIMEOUT);
    }

    private void disconnect() {
        RedisConnections old = connections;
        connections = null;
        if (old != null) {
            old.close();
        }
    }

    @Override
    public void close() {
        monitored = false;
        monitor.shutdownNow();
        if (!Uninterruptibles.awaitTerminationUninterruptibly(monitor, TIMEOUT)) {
            LOG.debug("a carry-over is cut short; the next start repeats it");
        }
        reachable = false;
        disconnect();
    }
}
