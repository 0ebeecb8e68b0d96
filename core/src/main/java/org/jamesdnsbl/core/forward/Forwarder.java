package org.jamesdnsbl.core.forward;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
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

/** Takes responsibility for mail. When one of its futures completes, the caller may forget the message. */
public final class Forwarder implements AutoCloseable {
    private final MailStore store;
    private final Routing routing;
    private final Router router;
    private final Notices notices;
    private final Settlement settlement;
    private final Dispatcher dispatcher;

    public Forwarder(MailStore store, Routing routing, Settings settings, SmtpClient client, Dns dns, Clock clock) {
        this(store, routing, settings, client, new MailExchangers(dns, settings.hostname(), Endpoint.SMTP_PORT), clock);
    }

    Forwarder(
            MailStore store,
            Routing routing,
            Settings settings,
            SmtpClient client,
            MailExchangers exchangers,
            Clock clock) {
        this.store = store;
        this.routing = routing;
        Schedule schedule = Schedule.of(settings, clock);
        router = new Router(routing, settings, clock);
        notices = new Notices(router, settings, clock);
        settlement = new Settlement(router, routing, schedule, notices);
        dispatcher = new Dispatcher(store, client, exchangers, settlement, schedule, new HeldSummary(store, notices));
    }

    /** Until then mail is stored, but not sent. */
    public void start() {
        dispatcher.start();
    }

    /** A recipient with a route goes to its primaries; any other by the gateway or by MX. */
    public CompletableFuture<Void> forward(Submission mail) {
        return store(router.place(envelope(mail)), mail.body());
    }

    /** For recipients that were accepted because they had a route. One whose route is gone is held, never sent out. */
    public CompletableFuture<Void> forwardRouted(Submission mail) {
        return store(router.place(envelope(mail).in("", true)), mail.body());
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

    /** Moves waiting mail to the routes that are now in force. */
    public void routesChanged() {
        dispatcher.routesChanged();
    }

    /** ETRN: tries the domain's primaries at once. Never blocks. False if the domain has no route. */
    public boolean flushDomain(String domain) {
        String name = Domains.toAscii(domain).orElse(domain);
        String suffix = "@" + name;
        List<String> lanes = routing.routes().entrySet().stream()
                .filter(route -> route.getKey().equals(name) || route.getKey().endsWith(suffix))
                .map(route -> Way.relay(route.getValue()).lane())
                .toList();
        lanes.forEach(dispatcher::flushEverything);
        return !lanes.isEmpty();
    }

    /** Tries a {@link Backlog#destination} at once. Blocks on the disk. False if nothing waits for it. */
    public boolean flush(String destination) {
        boolean waiting = store.firstDue(destination, Integer.MAX_VALUE).join().containsKey(destination);
        if (waiting) {
            dispatcher.flushEverything(destination);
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
        dispatcher.stop();
        settlement.close();
    }
}
