package org.jamesdnsbl.harness;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Runs a configuration in a separate process, between a DNS server and primaries that the test controls.
 *
 * <p>Under {@code @RegisterExtension}, a static field gives one server for the class and an instance field one for each
 * test. Without it, call {@link #start()} and {@link #close()}.
 *
 * <p>In any text given here, {@code ${primary:NAME}} stands for the address of {@link #primary(String)}, and {@code
 * ${port:NAME}} for {@link #port(String)}.
 */
public final class MailLab
        implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback, AutoCloseable {
    /** The password of every {@link #user}. */
    public static final String PASSWORD = "correct horse";
    /** The sender of {@link #rcpt} and {@link #send}. */
    public static final String SENDER = "ann@example.org";

    private static final Map<String, String> QUICK_SETTINGS =
            Map.of("hostname", "mx2.example.net", "dns.timeout", "2s", "queue.retry", "1s", "queue.retry_max", "1s");

    private final Product product;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final List<Consumer<LabFolder>> configuration = new ArrayList<>();
    private final List<Consumer<MailLab>> preparations = new ArrayList<>();
    private final List<String> users = new ArrayList<>();
    private final Map<String, Primary> primaries = new ConcurrentHashMap<>();
    private final Map<String, Integer> ports = new ConcurrentHashMap<>();
    private @Nullable List<String> command;
    private @Nullable Scratch scratch;
    private @Nullable DnsServer dns;
    private @Nullable Daemon server;
    private @Nullable String owningContext;
    private boolean configured;

    private MailLab(Product product) {
        this.product = product;
    }

    /** The standalone server. Give it a {@link #policy}. */
    public static MailLab standalone() {
        return new MailLab(new Standalone());
    }

    /** The standalone server on a copy of a folder. Each host in {@code relay} or {@code verify} becomes a {@link #primary}. */
    public static MailLab standalone(Path confFolder) {
        return standalone().configure(folder -> folder.copy(confFolder));
    }

    /** A stock James with the extension jar, on a copy of its {@code conf} folder. Hosts become primaries here too. */
    public static MailLab stockJames(Path confFolder) {
        return new MailLab(new StockJames(JamesInstallation::fromSystemProperties))
                .configure(folder -> folder.copy(confFolder));
    }

    /** The same in another James, or on another Java. */
    public static MailLab stockJames(Path confFolder, JamesInstallation james) {
        return new MailLab(new StockJames(() -> james)).configure(folder -> folder.copy(confFolder));
    }

    /** The text of dnsbl.conf. On a running lab this and the next two change the file at once. */
    public MailLab policy(String text) {
        return file("dnsbl.conf", text);
    }

    public MailLab file(String name, String text) {
        return configure(folder -> folder.write(name, text));
    }

    public MailLab edit(String name, UnaryOperator<String> change) {
        return configure(folder -> folder.edit(name, change));
    }

    /** A key of the settings file, in force from the next start. The empty string leaves the key out. */
    public MailLab setting(String key, String value) {
        settings.put(key, value);
        return this;
    }

    /** An account with the password {@link #PASSWORD}. */
    public MailLab user(String login) {
        users.add(login);
        return this;
    }

    /** Runs before the first start, for instance to declare DNS records that the zone probes will see. */
    public MailLab before(Consumer<MailLab> preparation) {
        preparations.add(preparation);
        return this;
    }

    /** Replaces {@link Dnsbl#command}: another installation, other JVM options, or a wrapper such as strace. */
    public MailLab command(List<String> words) {
        command = words;
        return this;
    }

    private MailLab configure(Consumer<LabFolder> step) {
        if (configured) {
            step.accept(new LabFolder(this, scratch()));
        } else {
            configuration.add(step);
        }
        return this;
    }

    public synchronized DnsServer dns() {
        if (dns == null) {
            dns = DnsServer.start();
        }
        return dns;
    }

    /** The recording primary of this name, started on first use. */
    public Primary primary(String name) {
        return primaries.computeIfAbsent(name, unused -> Primary.start());
    }

    /** The {@code outbound.gateway}, where notices, bounces and outbound mail arrive. */
    public Primary gateway() {
        return primary("gateway");
    }

    /** A stock James's own administration: its users, mailboxes and repositories. */
    public WebAdmin webAdmin() {
        return new WebAdmin(port("webadmin"));
    }

    /** The inbox of a {@link #user} of a stock James. */
    public Inbox inbox(String user) {
        return new Inbox(port("imap"), user);
    }

    /** The SMTP port. */
    public int port() {
        return port("smtp");
    }

    /** A free port that keeps this name. */
    public int port(String name) {
        return ports.computeIfAbsent(name, unused -> Ports.free());
    }

    public Path confFolder() {
        return scratch().resolve("conf");
    }

    public Path dataFolder() {
        return product.dataFolder(scratch());
    }

    /** A connection, after EHLO, from an address that no client has used. */
    public MailClient client() {
        return client(Ports.newClientAddress());
    }

    public MailClient client(String source) {
        return MailClient.connect(port(), source);
    }

    /** The reply to one RCPT, on a connection of its own. */
    public String rcpt(String source, String sender, String recipient) {
        try (MailClient client = client(source)) {
            return client.from(sender).rcpt(recipient);
        }
    }

    public String rcpt(String recipient) {
        return rcpt(Ports.newClientAddress(), SENDER, recipient);
    }

    /** Sends a message, and returns the reply to its end. Every recipient must be accepted. */
    public String send(byte[] message, String... recipients) {
        try (MailClient client = client()) {
            return client.send(SENDER, message, recipients);
        }
    }

    /** Runs {@code dnsbl} with these arguments and the lab's two folders. */
    public Run cli(String... arguments) {
        return cliWithInput("", arguments);
    }

    public Run cliWithInput(String input, String... arguments) {
        return Run.of(commandLine(List.of(arguments)), input);
    }

    List<String> commandLine(List<String> arguments) {
        List<String> places = List.of(
                "--conf-dir",
                confFolder().toString(),
                "--data-dir",
                dataFolder().toString());
        return Programs.concat(command == null ? Dnsbl.command() : command, Programs.concat(arguments, places));
    }

    /** All that the server has written, over all its starts. */
    public String log() {
        return Programs.read(scratch().resolve("log"));
    }

    /** Waits for a line of the log that holds all these parts, and returns it. */
    public String awaitLog(String... parts) {
        Waiting.until(Waiting.PATIENCE, () -> !logLines(parts).isEmpty(), () -> "no log line held " + List.of(parts));
        return logLines(parts).get(0);
    }

    public List<String> logLines(String... parts) {
        return log().lines()
                .filter(line -> Stream.of(parts).allMatch(line::contains))
                .toList();
    }

    /** Writes the folders without starting the server, for tests of the command line. */
    public MailLab prepare() {
        LabFolder folder = new LabFolder(this, scratch());
        boolean first = !configured;
        if (first) {
            configuration.forEach(step -> step.accept(folder));
            configured = true;
            preparations.forEach(preparation -> preparation.accept(this));
            product.prepare(this, scratch());
        }
        Map<String, String> overrides = new LinkedHashMap<>(product.settings(this));
        overrides.put("dns.servers", dns().address());
        overrides.put("outbound.gateway", gateway().address());
        overrides.put("spamd.address", Ports.LOOPBACK + ":" + port("spamd"));
        overrides.putAll(settings);
        folder.writeSettings(product.settingsFile(), QUICK_SETTINGS, overrides);
        if (first) {
            product.addUsers(this, users, false);
        }
        return this;
    }

    /** Starts the server, or starts it again on the same folders and port, and waits until it listens. */
    public MailLab start() {
        if (!isRunning()) {
            int earlier = log().length();
            launch().awaitReady("the server", () -> product.isReady(this, log().substring(earlier)));
            product.addUsers(this, users, true);
        }
        return this;
    }

    /** Starts a server that should refuse to start. Its output is in {@link Run#err()}. */
    public Run failToStart() {
        int earlier = log().length();
        int status = launch().awaitExit();
        return new Run(status, "", log().substring(earlier));
    }

    private Daemon launch() {
        prepare();
        server = new Daemon(
                product.serveCommand(this), scratch().root(), scratch().resolve("log"));
        return server;
    }

    public boolean isRunning() {
        return server != null && server.handle().isAlive();
    }

    public long pid() {
        return requireNonNull(server, "not started").handle().pid();
    }

    /** SIGTERM. Returns the exit status. */
    public int stop() {
        return requireNonNull(server, "not started").terminate();
    }

    /** {@code kill -9}. */
    public void kill() {
        if (server != null) {
            server.kill();
        }
    }

    public void restart() {
        stop();
        start();
    }

    private synchronized Scratch scratch() {
        if (scratch == null) {
            scratch = new Scratch("lab");
        }
        return scratch;
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        beforeEach(context);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        if (owningContext == null) {
            owningContext = context.getUniqueId();
        }
        start();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        if (server != null && context.getExecutionException().isPresent()) {
            System.err.println(
                    "The server's log at the failure of " + context.getDisplayName() + ":\n" + server.logTail());
        }
        afterAll(context);
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (context.getUniqueId().equals(owningContext)) {
            close();
        }
    }

    /** Kills the server, stops its peers and deletes the folders. */
    @Override
    public synchronized void close() {
        kill();
        primaries.values().forEach(Primary::close);
        primaries.clear();
        Optional.ofNullable(dns).ifPresent(DnsServer::close);
        Optional.ofNullable(scratch).ifPresent(Scratch::close);
        dns = null;
        scratch = null;
        server = null;
        owningContext = null;
        configured = false;
    }
}
