package org.jamesdnsbl.core.forward;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.Hosts;
import org.jamesdnsbl.core.queue.Backlog;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.Notice;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;

/** Takes responsibility for mail. When one of its futures completes, the caller may forget the message. */
public final class Forwarder implements AutoCloseable {
    private static final Duration STOP_GRACE = Duration.ofSeconds(5);
    private static final long ORIGIN = System.nanoTime();

    private final Loop loop = new Loop();
    /** Claims bound what waits here. */
    private final ExecutorService disk = Threads.pool("bounce", 1, Integer.MAX_VALUE);

    private final MailStore store;
    private final Routing routing;
    private final Router router;
    private final Notices notices;
    private final Dispatcher dispatcher;

    /** A relative {@code outbound.password_file} is looked for in the working folder. */
    public Forwarder(MailStore store, Routing routing, Settings settings, SmtpClient client, Dns dns, Clock clock) {
        this(store, routing, settings, Path.of(""), client, dns, clock);
    }

    public Forwarder(
            MailStore store,
            Routing routing,
            Settings settings,
            Path confFolder,
            SmtpClient client,
            Dns dns,
            Clock clock) {
        this(
                store,
                routing,
                settings,
                confFolder,
                (loop, disk) -> new Surroundings(
                        dns,
                        host -> Hosts.lookUp(dns, host),
                        peer -> client.dial(peer, HostPool.CALL_TIMEOUT),
                        Endpoint.SMTP_PORT,
                        clock,
                        Forwarder::ticks,
                        loop,
                        disk));
    }

    /** @param around is given the loop and the thread for the disk */
    Forwarder(
            MailStore store,
            Routing routing,
            Settings settings,
            Path confFolder,
            BiFunction<Executor, Executor, Surroundings> around) {
        Means means = Means.of(store, routing, settings, confFolder, around.apply(loop, disk));
        this.store = store;
        this.routing = routing;
        router = means.router();
        notices = means.notices();
        dispatcher = new Dispatcher(means);
    }

    /** From 0, so that 0 is always in the past. */
    private static long ticks() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - ORIGIN);
    }

    /** Until then mail is stored, but not sent. */
    public void start() {
        dispatcher.start();
        loop.repeat(dispatcher::tick);
    }

    /** A recipient with a route goes to its primaries; any other by the gateway or by MX. */
    public CompletableFuture<Void> forward(Submission mail) {
        return store(router.place(envelope(mail)), mail.body());
    }

    /** For recipients that were accepted because they had a route. One whose route is gone is held, never sent out. */
    public CompletableFuture<Void> forwardRouted(Submission mail) {
        return store(router.place(envelope(mail).in("", true)), mail.body());
    }

    /** As {@link #forwardRouted}, for mail that its sender still has: it is synced, and a full disk fails it. */
    public CompletableFuture<Void> acceptRouted(Submission mail) {
        List<Envelope> placed = router.place(envelope(mail).in("", true));
        return store.accept(placed, mail.body()).thenRun(() -> {
            Settlement.logHeld(placed);
            // A slow disk can outlast the sweeps that follow a reload.
            if (!placed.stream().allMatch(router::fits)) {
                routesChanged();
            }
        });
    }

    public CompletableFuture<Void> hold(Submission mail, String reason) {
        return store(router.hold(envelope(mail), Printable.line(reason)), mail.body());
    }

    /** From {@code dnsbl@hostname} to {@code notify.address}. */
    public CompletableFuture<Void> notifyOperator(String subject, String text) {
        Notice notice = notices.toOperator(subject, text);
        return store(notice.envelopes(), notice.body());
    }

    private Envelope envelope(Submission mail) {
        return Envelope.fresh(mail.id(), mail.sender(), mail.recipients(), store.now());
    }

    private CompletableFuture<Void> store(List<Envelope> envelopes, MessageBytes body) {
        Settlement.logHeld(envelopes);
        return store.pass(envelopes, body);
    }

    public MailStore store() {
        return store;
    }

    /** Moves waiting mail to the routes that are now in force, and sends on held mail whose route has returned. */
    public void routesChanged() {
        dispatcher.routesChanged();
    }

    /** ETRN: tries the domain's primaries at once. Never blocks. False if the domain has no route. */
    public boolean flushDomain(String domain) {
        return flushDomain(domain, false);
    }

    /** The same, and for {@code ETRN @domain} the subdomains too. It costs the same however often it is called. */
    public boolean flushDomain(String domain, boolean withSubdomains) {
        Set<Route> routes = routing.routesOfDomain(domain, withSubdomains);
        dispatcher.etrn(routes);
        return !routes.isEmpty();
    }

    /** Tries a {@link Backlog#destination} at once. Blocks on the disk. False if nothing waits for it. */
    public boolean flush(String destination) {
        boolean waiting = store.firstDue(destination, Integer.MAX_VALUE).join().containsKey(destination);
        if (waiting) {
            dispatcher.flush(destination, true);
        }
        return waiting;
    }

    /** The largest first, the spool included. Blocks on the disk. */
    public List<Backlog> backlogs() {
        try (QueueAdmin admin = store.admin()) {
            return admin.backlogs();
        }
    }

    /** The oldest first. Blocks on the disk. */
    public List<ListedMail> held(int limit) {
        List<ListedMail> held = new ArrayList<>();
        try (QueueAdmin admin = store.admin()) {
            admin.list(QueueAdmin.Shelf.HELD, MailFilter.ALL, limit, held::add);
        }
        return held;
    }

    /** Blocks on the disk. */
    public long heldCount() {
        try (QueueAdmin admin = store.admin()) {
            return admin.heldCount();
        }
    }

    /** Blocks on the disk. False if no such message is held. */
    public boolean release(String id) {
        try (QueueAdmin admin = store.admin()) {
            return admin.release(MailFilter.id(id)) > 0;
        }
    }

    /** Finishes or defers what is in flight. Close the store afterwards. */
    @Override
    public void close() {
        if (!loop.isStopped()) {
            dispatcher.stop(STOP_GRACE).join();
            loop.stop();
            disk.shutdown();
        }
    }
}
