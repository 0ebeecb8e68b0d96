package org.jamesdnsbl.core.autowhite;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.util.concurrent.Uninterruptibles;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The autowhite files of a running server. No method blocks, but for {@link #close}. */
public final class AutoWhite implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AutoWhite.class);
    private static final Duration UPKEEP_INTERVAL = Duration.ofMillis(500);
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(10);

    private final Folders folders;
    private final Backing backing;
    private final long maxHeapBytes;
    private final ScheduledExecutorService keeper = Threads.timer("autowhite");

    /** By the name in the statement. Several names may lead to one file. */
    private final Map<String, CompletableFuture<KeptFile>> byName = new ConcurrentHashMap<>();

    /** Changed by the keeper's thread only. */
    private final List<KeptFile> files = new CopyOnWriteArrayList<>();

    private final Set<KeptFile> reportedFull = ConcurrentHashMap.newKeySet();
    private boolean upkeepStarted;

    public AutoWhite(Folders folders, Backing backing) {
        this(folders, backing, Runtime.getRuntime().maxMemory() / 2);
    }

    AutoWhite(Folders folders, Backing backing, long maxHeapBytes) {
        this.maxHeapBytes = maxHeapBytes;
        this.folders = folders;
        this.backing = backing;
        backing.redis().ifPresent(redis -> redis.carryOverMeanwhile(() -> files.forEach(KeptFile::carryOver)));
    }

    /** Call at each load of the configuration. Files are read in the background, and look-ups wait for their own. */
    public void use(List<AutoWhiteRule> rules) {
        if (backing.isReadOnly() || (rules.isEmpty() && byName.isEmpty())) {
            return;
        }
        rules.forEach(this::open);
        keeper.execute(() -> adopt(rules));
    }

    private void adopt(List<AutoWhiteRule> rules) {
        Map<KeptFile, Integer> days = new HashMap<>();
        for (AutoWhiteRule rule : rules) {
            try {
                days.merge(load(rule.file()), rule.days(), Math::max);
            } catch (UserException e) {
                LOG.error("{}: {}", rule.position(), Failures.describe(e));
            }
        }
        days.forEach(KeptFile::keepFor);
        days.keySet().forEach(KeptFile::checkWritable);
        files.stream().filter(file -> !days.containsKey(file)).forEach(this::retire);
    }

    /** Whether the sender, or the sender without {@code +detail}, was written to lately enough. Never fails. */
    public CompletableFuture<Boolean> isWhite(AutoWhiteRule rule, Address sender) {
        String key = Correspondent.keyOf(sender).orElse(null);
        if (key == null) {
            return completedFuture(false);
        }
        List<String> keys = sender.withoutBatv().lookupKeys().stream()
                .filter(each -> each.contains("@") && !each.endsWith("@"))
                .toList();
        return open(rule)
                .thenCompose(file -> backing.redis().isEmpty()
                        ? completedFuture(hasAny(file.local(), keys, rule))
                        : backing.lanes()
                                .call(key, () -> hasAny(file.store(), keys, rule))
                                .exceptionally(tooBusy -> hasAny(file.local(), keys, rule)))
                .exceptionally(reportedOnLoading -> false);
    }

    private boolean hasAny(AutoWhiteStore store, List<String> keys, AutoWhiteRule rule) {
        long expired = expiredUpTo(backing.clock(), rule.days());
        return keys.stream().anyMatch(key -> store.lastMessage(key).orElse(Long.MIN_VALUE) > expired);
    }

    /** A message to the correspondent was accepted just now. */
    public void learn(AutoWhiteRule rule, Address correspondent) {
        String key = Correspondent.keyOf(correspondent).orElse(null);
        if (key == null || backing.isReadOnly()) {
            return;
        }
        Correspondent entry = new Correspondent(key, backing.clock().instant().getEpochSecond());
        open(rule).thenAccept(file -> {
            if (!hasRoom(file) && file.local().lastMessage(key).isEmpty()) {
                return;
            }
            file.local().put(entry);
            if (backing.redis().isPresent()) {
                backing.lanes().run(key, () -> file.store().put(entry));
            }
        });
    }

    /** A file never grows beyond what is left, so that one whose login writes to millions leaves room for the others. */
    private boolean hasRoom(KeptFile file) {
        long taken = files.stream().mapToLong(each -> each.local().heapBytes()).sum();
        boolean hasRoom = file.local().heapBytes() < maxHeapBytes - taken;
        if (!hasRoom && reportedFull.add(file)) {
            LOG.warn(
                    "{} has its share of the memory for autowhite, and learns no new address until entries expire",
                    file.identity());
        }
        return hasRoom;
    }

    /** One line for each file that cannot be read or written. */
    public List<String> faults() {
        return files.stream().flatMap(file -> file.fault().stream()).toList();
    }

    static long expiredUpTo(Clock clock, int days) {
        return clock.instant().getEpochSecond() - Duration.ofDays(days).toSeconds();
    }

    /** A transaction keeps the configuration it began with, so a rule may name a file that is no longer in use. */
    private CompletableFuture<KeptFile> open(AutoWhiteRule rule) {
        try {
            return byName.computeIfAbsent(rule.file(), name -> CompletableFuture.supplyAsync(() -> load(name), keeper));
        } catch (RejectedExecutionException closed) {
            return CompletableFuture.failedFuture(closed);
        }
    }

    private KeptFile load(String name) {
        Path identity = AutoWhiteFiles.identify(folders, name);
        for (KeptFile file : files) {
            if (file.identity().equals(identity)) {
                return file;
            }
        }
        KeptFile file = new KeptFile(folders, name, backing);
        file.refresh();
        files.add(file);
        backing.redis().ifPresent(redis -> redis.carryOverNow(file::carryOver));
        if (!upkeepStarted && !backing.isReadOnly() && !keeper.isShutdown()) {
            upkeepStarted = true;
            long interval = UPKEEP_INTERVAL.toMillis();
            keeper.scheduleWithFixedDelay(this::upkeep, interval, interval, TimeUnit.MILLISECONDS);
        }
        return file;
    }

    private void retire(KeptFile file) {
        byName.values().removeIf(opened -> !opened.isCompletedExceptionally() && opened.getNow(null) == file);
        files.remove(file);
        reportedFull.remove(file);
        file.write();
    }

    private void upkeep() {
        for (KeptFile file : files) {
            try {
                file.upkeep();
            } catch (RuntimeException e) {
                // Thrown on, it would end the upkeep of every file for good.
                LOG.error("cannot keep {}", file.identity(), e);
            }
        }
    }

    /** Writes what is not yet on disk. */
    @Override
    public void close() {
        if (!byName.isEmpty() && !backing.isReadOnly() && !keeper.isShutdown()) {
            keeper.execute(() -> files.forEach(KeptFile::write));
        }
        keeper.shutdown();
        if (!Uninterruptibles.awaitTerminationUninterruptibly(keeper, CLOSE_WAIT)) {
            LOG.warn("the latest autowhite entries may not have been written");
        }
    }
}
