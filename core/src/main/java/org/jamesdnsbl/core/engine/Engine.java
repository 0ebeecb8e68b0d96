package org.jamesdnsbl.core.engine;

import java.time.Clock;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jamesdnsbl.core.config.PolicyWatcher;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.decision.DecisionLog;
import org.jamesdnsbl.core.decision.HistoryFeed;
import org.jamesdnsbl.core.decision.Informants;
import org.jamesdnsbl.core.decision.Judge;
import org.jamesdnsbl.core.decision.Procedure;
import org.jamesdnsbl.core.forward.Forwarder;
import org.jamesdnsbl.core.forward.Routing;
import org.jamesdnsbl.core.history.History;
import org.jamesdnsbl.core.history.HistoryLimits;
import org.jamesdnsbl.core.lists.DnsLists;
import org.jamesdnsbl.core.queue.CustomerBook;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.state.State;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running product, without any way in: configuration, checks, state, mail store and forwarder. */
public final class Engine implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);
    private static final int DISK_THREADS = 4;
    private static final int MAX_WAITING_FOR_DISK = 20_000;

    private final Folders folders;
    private final Settings settings;
    private final Clock clock;
    private final PolicyWatcher policies;
    private final History history;
    private final MailStore store;
    private final Informants informants;
    private final Judge judge;
    private final Forwarder forwarder;
    private final ExecutorService disk = Threads.pool("disk", DISK_THREADS, MAX_WAITING_FOR_DISK);
    private final ScheduledExecutorService probes = Threads.timer("probes");
    private final AtomicBoolean running = new AtomicBoolean();

    /**
     * Loads the configuration and opens the stores. Nothing is sent until {@link #start}.
     *
     * @throws UserException if either cannot be done
     */
    public Engine(Folders folders, Settings settings, Clock clock) {
        this(folders, settings, clock, false);
    }

    /** In a stock James, which delivers some of the mail itself. */
    public static Engine insideJames(Folders folders, Settings settings, Clock clock) {
        return new Engine(folders, settings, clock, true);
    }

    private Engine(Folders folders, Settings settings, Clock clock, boolean insideJames) {
        this.folders = folders;
        this.settings = settings;
        this.clock = clock;
        policies = new PolicyWatcher(folders, this::loaded, this::reloadFailed, this::notifyOperator);
        store = MailStore.open(folders.writableData(), clock);
        store.follow(CustomerBook.of(policy()));
        history = History.start(folders.data(), HistoryLimits.of(settings), clock);
        store.report(history);
        informants = new Informants(settings, State.open(folders, settings, clock), clock);
        informants.autoWhite().use(policy().autoWhiteRules());
        judge = new Judge(
                new Procedure(informants, settings.hostname()),
                new DecisionLog(clock),
                informants.autoWhite(),
                disk,
                store::allowance,
                new HistoryFeed(history, insideJames));
        forwarder = new Forwarder(
                store,
                Routing.of(policies::current),
                settings,
                folders.conf(),
                informants.smtp(),
                informants.dns(),
                clock);
    }

    public void start() {
        running.set(true);
        probes.scheduleAtFixedRate(
                () -> informants.lists().probe(policy().zones()),
                0,
                DnsLists.PROBE_INTERVAL.toSeconds(),
                TimeUnit.SECONDS);
        forwarder.start();
        policies.start();
    }

    private void loaded(Policy policy) {
        // The first load comes from the constructor, before the other parts exist.
        if (running.get()) {
            informants.autoWhite().use(policy.autoWhiteRules());
            informants.lists().probe(policy.zones());
            store.follow(CustomerBook.of(policy));
            forwarder.routesChanged();
        }
    }

    private void reloadFailed(String error) {
        String text = "The changed configuration in " + folders.conf().toAbsolutePath() + " did not load:\n\n" + error
                + "\n\nThe configuration from before the change stays in force. Run \"dnsbl check\" after mending it.\n";
        notifyOperator("dnsbl.conf did not load", text);
    }

    private void notifyOperator(String subject, String text) {
        forwarder.notifyOperator(subject + " on " + settings.hostname(), text).exceptionally(failure -> {
            LOG.error("the notice \"{}\" could not be queued: {}", subject, Failures.describe(failure));
            return null;
        });
    }

    public Policy policy() {
        return policies.current();
    }

    public Folders folders() {
        return folders;
    }

    public Settings settings() {
        return settings;
    }

    public Clock clock() {
        return clock;
    }

    public PolicyWatcher policies() {
        return policies;
    }

    public Informants informants() {
        return informants;
    }

    public Judge judge() {
        return judge;
    }

    public History history() {
        return history;
    }

    public MailStore store() {
        return store;
    }

    public Forwarder forwarder() {
        return forwarder;
    }

    @Override
    public void close() {
        running.set(false);
        policies.close();
        probes.shutdownNow();
        forwarder.close();
        informants.close();
        disk.shutdown();
        store.close();
        history.close();
    }
}
