package org.jamesdnsbl.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An SMTP server that records what it is sent. It accepts everything until a test scripts another reply. */
public final class Primary implements AutoCloseable {
    /** As a scripted reply: close the connection without a word. */
    public static final String HANG_UP = "(hang up)";
    /** As a scripted reply: keep the connection and never answer. */
    public static final String SILENCE = "(silence)";
    /** As a command: the moment of the greeting. */
    public static final String CONNECT = "CONNECT";
    /** As a command: the end of a message. */
    public static final String END_OF_DATA = ".";

    private static final List<String> USUAL_EXTENSIONS = List.of("PIPELINING", "ENHANCEDSTATUSCODES", "8BITMIME");

    private final int port = Ports.free();
    private final Map<String, String> replies = new ConcurrentHashMap<>();
    private final Map<String, Duration> delays = new ConcurrentHashMap<>();
    private final Collection<String> commands = new ConcurrentLinkedQueue<>();
    private final Collection<Delivery> deliveries = new ConcurrentLinkedQueue<>();
    private final Map<PrimarySession, Delivery> lastDeliveries = new ConcurrentHashMap<>();
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();
    private final AtomicInteger connections = new AtomicInteger();
    private volatile List<String> extensions = USUAL_EXTENSIONS;
    private volatile Function<String, @Nullable String> script = command -> null;
    private @Nullable ServerSocket listener;
    private @Nullable Thread acceptor;

    private Primary() {}

    public static Primary start() {
        Primary primary = new Primary();
        primary.resume();
        return primary;
    }

    public int port() {
        return port;
    }

    /** As {@code relay} and {@code verify} take it. */
    public String address() {
        return Ports.LOOPBACK + ":" + port;
    }

    /**
     * Scripts a reply. The trigger is an address in MAIL or RCPT, a verb such as {@code EHLO}, {@link #CONNECT} or
     * {@link #END_OF_DATA}.
     */
    public Primary reply(String trigger, String reply) {
        replies.put(trigger, reply);
        return this;
    }

    /** Waits before replying to a trigger, as for {@link #reply}. */
    public Primary delay(String trigger, Duration delay) {
        delays.put(trigger, delay);
        return this;
    }

    /** Asks a function first, with each command line; null means the usual reply. */
    public Primary script(Function<String, @Nullable String> replyToCommand) {
        script = replyToCommand;
        return this;
    }

    /** Replaces the EHLO keywords. {@code STARTTLS} works, with a self-signed certificate. */
    public Primary extensions(String... keywords) {
        extensions = List.of(keywords);
        return this;
    }

    /** Forgets all scripting, and keeps what was recorded. */
    public Primary behave() {
        replies.clear();
        delays.clear();
        script = command -> null;
        extensions = USUAL_EXTENSIONS;
        return this;
    }

    public List<Delivery> deliveries() {
        return List.copyOf(deliveries);
    }

    /** The last message of each connection: the only ones whose 250 a sender that was killed may have missed. */
    public List<Delivery> lastDeliveries() {
        return List.copyOf(lastDeliveries.values());
    }

    /** What has arrived for a recipient so far. */
    public List<Delivery> received(String recipient) {
        return deliveries.stream()
                .filter(mail -> mail.recipients().contains(recipient))
                .toList();
    }

    /** Waits up to 30 seconds for mail to a recipient, and returns the latest. */
    public Delivery await(String recipient) {
        Waiting.until(
                Waiting.PATIENCE, () -> !received(recipient).isEmpty(), () -> "no mail had come for " + recipient);
        List<Delivery> copies = received(recipient);
        return copies.get(copies.size() - 1);
    }

    /** Every command line so far, over all connections. */
    public List<String> commands() {
        return List.copyOf(commands);
    }

    /** How often a recipient was offered in RCPT, whatever the reply. */
    public long offers(String recipient) {
        return commands.stream()
                .filter(line -> line.startsWith("RCPT TO:<" + recipient + ">"))
                .count();
    }

    /** How many connections were ever accepted. */
    public int connections() {
        return connections.get();
    }

    public int openConnections() {
        return open.size();
    }

    /** Goes away: refuses connections and cuts the open ones. */
    public synchronized void stop() {
        if (listener != null && acceptor != null) {
            Io.run(listener::close);
            Thread ending = acceptor;
            Waiting.until(Waiting.PATIENCE, () -> !ending.isAlive(), () -> "the primary still listened");
            listener = null;
        }
        open.forEach(socket -> Io.run(socket::close));
    }

    /** Comes back on the same port. */
    public synchronized void resume() {
        if (listener == null) {
            ServerSocket bound = Io.get(() -> new ServerSocket(port, 1024, InetAddress.getByName(Ports.LOOPBACK)));
            listener = bound;
            acceptor = Waiting.inBackground("primary", () -> accept(bound));
        }
    }

    private void accept(ServerSocket bound) {
        try {
            while (true) {
                Socket socket = bound.accept();
                connections.incrementAndGet();
                open.add(socket);
                Waiting.inBackground("primary-session", () -> talk(socket));
            }
        } catch (IOException e) {
            // stop() closed the listener.
        }
    }

    private void talk(Socket socket) {
        try (Wire wire = new Wire(socket)) {
            new PrimarySession(this, wire).run();
        } catch (IOException e) {
            // The client or stop() cut the connection, which ends the session.
        } finally {
            open.remove(socket);
        }
    }

    /** Applies the script to one command. */
    String replyTo(String line, String verb, String address, String usual) {
        Waiting.sleep(delays.getOrDefault(address, delays.getOrDefault(verb, Duration.ZERO)));
        String scripted = script.apply(line);
        return scripted != null ? scripted : replies.getOrDefault(address, replies.getOrDefault(verb, usual));
    }

    List<String> offeredExtensions() {
        return extensions;
    }

    void recordCommand(String line) {
        commands.add(line);
    }

    void recordDelivery(PrimarySession session, Delivery delivery) {
        lastDeliveries.put(session, delivery);
        deliveries.add(delivery);
    }

    @Override
    public void close() {
        stop();
    }
}
