package org.jamesdnsbl.core.forward;

import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.Hosts;
import org.jamesdnsbl.core.dns.NetworkDns;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Primary;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A forwarder between two primaries and a gateway. Its clock runs, and a test can also put it forward. */
abstract class ForwardingLab implements Routing {
    static final String SENDER = "ann@example.org";
    static final byte[] MESSAGE = Messages.text("hello\n.leading dot");

    @TempDir
    Path folder;

    @AutoClose
    final Primary one = Primary.start();

    @AutoClose
    final Primary two = Primary.start();

    @AutoClose
    final Primary gateway = Primary.start();

    @AutoClose
    final DnsServer dns = DnsServer.start();

    final Map<String, List<Endpoint>> routes = new ConcurrentHashMap<>();
    volatile boolean bouncesAllowed = true;
    String settings = "outbound.gateway = " + gateway.address();
    MailStore store;
    Forwarder forwarder;

    private final AtomicLong skipped = new AtomicLong();
    private final AtomicInteger sent = new AtomicInteger();
    private SmtpClient client;

    @BeforeEach
    void startWithTwoCustomers() {
        route("one.example", one);
        route("two.example", two);
        start();
    }

    void start() {
        Clock clock = new SkippingClock();
        Settings all = Settings.parse("test", "hostname = mx2.example.net\n" + settings);
        Dns resolver = new NetworkDns(List.of(dns.socketAddress()), Duration.ofSeconds(2));
        store = MailStore.open(folder, clock);
        client = new SmtpClient(all.hostname(), resolver);
        long origin = System.nanoTime();
        LongSupplier ticker = () -> (System.nanoTime() - origin) / 1_000_000 + skipped.get();
        forwarder = new Forwarder(
                store,
                this,
                all,
                folder,
                (loop, disk) -> new Surroundings(
                        resolver,
                        host -> Hosts.lookUp(resolver, host),
                        peer -> client.dial(peer, HostPool.CALL_TIMEOUT),
                        gateway.port(),
                        clock,
                        ticker,
                        loop,
                        disk));
        forwarder.start();
    }

    @AfterEach
    void stop() {
        forwarder.close();
        client.close();
        store.close();
    }

    void restart() {
        stop();
        start();
    }

    void skip(Duration time) {
        skipped.addAndGet(time.toMillis());
    }

    void route(String domain, Primary... primaries) {
        routes.put(
                domain,
                Stream.of(primaries)
                        .map(primary -> Endpoint.parse(primary.address(), 25))
                        .toList());
    }

    Submission mail(String sender, String... recipients) {
        List<Recipient> to = Stream.of(recipients)
                .map(one -> new Recipient(Address.of(one), List.of()))
                .toList();
        return new Submission("M" + sent.incrementAndGet(), Address.of(sender), to, MessageBytes.of(MESSAGE));
    }

    String send(String... recipients) {
        Submission mail = mail(SENDER, recipients);
        forwarder.forward(mail).join();
        return mail.id();
    }

    List<ListedMail> waiting() {
        List<ListedMail> waiting = new ArrayList<>();
        try (QueueAdmin admin = store.admin()) {
            admin.list(Shelf.WAITING, MailFilter.ALL, Long.MAX_VALUE, waiting::add);
        }
        return waiting;
    }

    ListedMail awaitWaiting(String reason) {
        return await().until(
                        this::waiting,
                        all -> all.size() == 1 && all.get(0).reason().contains(reason))
                .get(0);
    }

    ListedMail awaitHeld() {
        return await().until(() -> forwarder.held(10), held -> held.size() == 1).get(0);
    }

    void awaitEmpty() {
        await().until(() -> waiting().isEmpty());
    }

    @Override
    public Optional<List<Endpoint>> primaries(Address recipient) {
        return Optional.ofNullable(routes.get(recipient.domain()));
    }

    @Override
    public boolean acceptsBounce(Address to) {
        return bouncesAllowed;
    }

    @Override
    public Map<String, List<Endpoint>> routes() {
        return routes;
    }

    private final class SkippingClock extends Clock {
        @Override
        public Instant instant() {
            return Instant.now().plusMillis(skipped.get());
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
}
