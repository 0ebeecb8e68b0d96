package org.jamesdnsbl.core.config;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.GlobMatch;
import org.jamesdnsbl.core.syntax.Sources;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the policy in force, and replaces it when any file that it came from changes. */
public final class PolicyWatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PolicyWatcher.class);
    private static final Duration POLL = Duration.ofMillis(500);
    /** Files must look the same this many polls after a change, so that one is not read half written. */
    static final int QUIET_POLLS = 2;
    /** A file that is rewritten without pause must not keep the changes to all others out for ever. */
    static final int MAX_WAITING_POLLS = 7;

    private final Path confFolder;
    private final Consumer<Policy> onLoad;
    private final Consumer<String> onFailure;
    private final BiConsumer<String, String> onNotice;
    private final LastGood lastGood;
    private final PolicyProblems problems;
    private final FileWatch watch = new FileWatch(Clock.systemUTC());
    private final ScheduledExecutorService timer = Threads.timer("reload");
    private final AtomicLong reloads = new AtomicLong();
    private final AtomicLong failedReloads = new AtomicLong();
    private volatile Policy current;
    private volatile @Nullable String lastError;

    // Used by the polling thread alone.
    private FileWatch.View tried;
    private FileWatch.View lastSeen;
    private Set<GlobMatch.Key> matchesInForce = Set.of();
    private int quietPolls;
    private int waitingPolls;

    /**
     * Loads the policy, and logs its warnings.
     *
     * @param onLoad gets each policy once it is in force: the first from this constructor, the others on
     *     the watcher's thread
     * @param onFailure gets the error of each broken version, once
     * @throws UserException if the configuration is bad
     */
    public PolicyWatcher(Path confFolder, Consumer<Policy> onLoad, Consumer<String> onFailure) {
        this(confFolder, null, onLoad, onFailure, (subject, text) -> {});
    }

    /**
     * For a server, which keeps the last good versions in its data folder.
     *
     * @param onNotice gets a subject and a text when there are new {@link #problems}, on the watcher's thread
     */
    public PolicyWatcher(
            Folders folders, Consumer<Policy> onLoad, Consumer<String> onFailure, BiConsumer<String, String> onNotice) {
        this(folders.conf(), folders.data(), onLoad, onFailure, onNotice);
    }

    private PolicyWatcher(
            Path confFolder,
            @Nullable Path dataFolder,
            Consumer<Policy> onLoad,
            Consumer<String> onFailure,
            BiConsumer<String, String> onNotice) {
        this.confFolder = confFolder;
        this.onLoad = onLoad;
        this.onFailure = onFailure;
        this.onNotice = onNotice;
        lastGood = new LastGood(dataFolder);
        problems = new PolicyProblems(dataFolder);
        Sources sources = new Sources(confFolder);
        LoadedPolicy loaded = new PolicyLoad(confFolder, sources, lastGood).first();
        tried = FileWatch.View.of(sources);
        lastSeen = tried;
        current = loaded.policy();
        adopt(loaded);
    }

    public Policy current() {
        return current;
    }

    public void start() {
        timer.scheduleWithFixedDelay(this::pollSafely, POLL.toMillis(), POLL.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        timer.shutdown();
    }

    /** How many changed configurations have come into force. */
    public long reloads() {
        return reloads.get();
    }

    public long failedReloads() {
        return failedReloads.get();
    }

    /** Why the files on disk are not in force; empty once they are. */
    public Optional<String> lastError() {
        return Optional.ofNullable(lastError);
    }

    /** What is wrong with the configuration in force, one line each. While there is any, health is degraded. */
    public List<String> problems() {
        return problems.lines();
    }

    /** A scheduled task that throws is never run again. */
    private void pollSafely() {
        try {
            poll();
        } catch (RuntimeException e) {
            LOG.error("Could not look for changes to the configuration", e);
        }
    }

    void poll() {
        FileWatch.View seen = watch.look(tried);
        quietPolls = seen.equals(lastSeen) ? quietPolls + 1 : 0;
        waitingPolls = seen.equals(tried) ? 0 : waitingPolls + 1;
        lastSeen = seen;
        boolean overdue = waitingPolls >= MAX_WAITING_POLLS;
        if (overdue || (waitingPolls > 0 && quietPolls >= QUIET_POLLS)) {
            reload(quietPolls >= QUIET_POLLS, overdue);
        }
        problems.tell(quietPolls >= QUIET_POLLS && waitingPolls == 0, onNotice);
    }

    private void reload(boolean quiet, boolean overdue) {
        Sources sources = new Sources(confFolder);
        try {
            LoadedPolicy loaded = new PolicyLoad(confFolder, sources, lastGood).again(matchesInForce);
            if (overdue || isStillOnDisk(sources)) {
                adopt(loaded);
                settle(sources, null);
                reloads.incrementAndGet();
                LOG.info("Reloaded the configuration");
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            // A file that is still being written is not yet a broken version.
            if (quiet && isStillOnDisk(sources)) {
                String error = e instanceof UserException ? String.valueOf(e.getMessage()) : e.toString();
                settle(sources, error);
                failedReloads.incrementAndGet();
                LOG.error("The old configuration stays in force: {}", error);
                onFailure.accept(error);
            }
        }
    }

    private boolean isStillOnDisk(Sources sources) {
        FileWatch.View read = FileWatch.View.of(sources);
        return watch.look(read).equals(read);
    }

    private void settle(Sources sources, @Nullable String error) {
        tried = FileWatch.View.of(sources);
        lastSeen = tried;
        waitingPolls = 0;
        lastError = error;
    }

    private void adopt(LoadedPolicy loaded) {
        // First, or mail that the listener sends on its new way could be routed back by the old policy.
        current = loaded.policy();
        matchesInForce = loaded.matches().stream().map(GlobMatch::key).collect(Collectors.toSet());
        problems.update(loaded);
        loaded.warnings().forEach(warning -> LOG.warn("{}", warning));
        problems.lines().forEach(problem -> LOG.error("{}", problem));
        onLoad.accept(loaded.policy());
        lastGood.keep(loaded);
    }
}
