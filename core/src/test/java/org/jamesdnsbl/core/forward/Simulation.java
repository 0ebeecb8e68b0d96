package org.jamesdnsbl.core.forward;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.queue.CustomerBook;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;

/** The real forwarder, store and policy, with simulated hosts and time. No packet leaves it. */
final class Simulation implements AutoCloseable {
    static final long FIRST_PAUSE = 15_000;
    static final long LONGEST_PAUSE = 60_000;
    static final long TICK = 1000;

    final Timeline time = new Timeline();
    final SimulatedHost a = new SimulatedHost("192.0.2.1", time);
    final SimulatedHost b = new SimulatedHost("192.0.2.2", time);
    final SimulatedHost c = new SimulatedHost("192.0.2.3", time);
    final SimulatedHost gateway = new SimulatedHost("192.0.2.9", time);
    /** By name and type, such as {@code mail.example A}. */
    final Map<String, DnsAnswer> records = new HashMap<>();

    final MailStore store;

    private final Map<String, SimulatedHost> hosts = new HashMap<>();
    private final Path folder;
    private final Means means;
    private final Dispatcher dispatcher;
    private volatile Policy policy;
    private int sent;

    Simulation(Path folder, String customers) {
        this(folder, customers, "outbound.gateway = 192.0.2.9");
    }

    Simulation(Path folder, String customers, String settings) {
        this.folder = folder;
        List.of(a, b, c, gateway).forEach(host -> hosts.put(host.address, host));
        store = MailStore.open(folder, time);
        load(customers);
        Settings all = Settings.parse(
                "test", "hostname = mx2.example.net\nqueue.retry = 15s\nqueue.retry_max = 60s\n" + settings);
        Dns dns = (name, type) ->
                time.later(10, records.getOrDefault(name + " " + type, new DnsAnswer.Absent(true, Duration.ZERO)));
        Surroundings around = new Surroundings(
                dns,
                host -> dns.lookup(host, RecordType.A),
                peer -> host(peer.address().getHostAddress()).dial(),
                Endpoint.SMTP_PORT,
                time,
                time::ticks,
                time,
                time);
        means = Means.of(store, Routing.of(() -> policy), all, folder, around);
        dispatcher = new Dispatcher(means);
        dispatcher.start();
        tick();
    }

    private void tick() {
        time.execute(dispatcher::tick);
        time.after(TICK, this::tick);
    }

    SimulatedHost host(String address) {
        return hosts.computeIfAbsent(address, key -> new SimulatedHost(key, time));
    }

    static String customer(String name, String more, SimulatedHost... primaries) {
        return "context %1$s { env_to { %1$s.example; }; relay %2$s; %3$s };\n"
                .formatted(name, Stream.of(primaries).map(host -> host.address).collect(Collectors.joining(" ")), more);
    }

    private void load(String customers) {
        try {
            Files.writeString(folder.resolve("dnsbl.conf"), "context main {};\n" + customers);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        policy = PolicyLoader.load(folder).policy();
        store.follow(CustomerBook.of(policy));
    }

    void reload(String customers) {
        load(customers);
        dispatcher.routesChanged();
    }

    void etrn(String domain) {
        dispatcher.etrn(policy.routesOfDomain(domain, false));
    }

    /** Routes the message now, and stores it when the result is run. */
    Supplier<CompletableFuture<Void>> route(String sender, List<Recipient> recipients) {
        List<Envelope> placed =
                means.router().place(Envelope.fresh("M" + ++sent, Address.of(sender), recipients, time.millis()));
        return () -> store.pass(placed, MessageBytes.of(ForwardingLab.MESSAGE));
    }

    static List<Recipient> to(String... recipients) {
        return Stream.of(recipients)
                .map(one -> new Recipient(Address.of(one), List.of()))
                .toList();
    }

    /** It is stored before time goes on. */
    void send(String sender, String... recipients) {
        route(sender, to(recipients)).get();
    }

    void run(long millis) {
        time.run(millis, () -> store.moment("").join());
    }

    List<ListedMail> list(QueueAdmin.Shelf shelf) {
        List<ListedMail> all = new ArrayList<>();
        try (QueueAdmin admin = store.admin()) {
            admin.list(shelf, MailFilter.ALL, Long.MAX_VALUE, all::add);
        }
        return all;
    }

    @Override
    public void close() {
        store.close();
    }
}
