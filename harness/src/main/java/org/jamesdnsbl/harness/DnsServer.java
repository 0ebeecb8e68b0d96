package org.jamesdnsbl.harness;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.xbill.DNS.Address;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.ReverseMap;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/**
 * A DNS server on loopback (UDP) that answers only what a test declared; every other name does not exist.
 *
 * <p>Names have no trailing dot. Wherever one is declared, {@code *.zone} covers every name under that zone.
 */
public final class DnsServer implements AutoCloseable {
    private static final Duration NEVER = Duration.ofDays(1);

    private final DatagramSocket socket;
    private final Collection<DatagramSocket> extraSockets = new ConcurrentLinkedQueue<>();
    private final Map<String, Map<Integer, List<String>>> records = new ConcurrentHashMap<>();
    private final Map<String, Duration> delays = new ConcurrentHashMap<>();
    private final Set<String> failing = ConcurrentHashMap.newKeySet();
    private final Collection<String> queries = new ConcurrentLinkedQueue<>();
    private volatile long ttlSeconds = 300;

    private DnsServer() throws IOException {
        socket = new DatagramSocket(new InetSocketAddress(Ports.LOOPBACK, Ports.free()));
        socket.setReceiveBufferSize(1 << 22);
    }

    public static DnsServer start() {
        DnsServer server = Io.get(DnsServer::new);
        Waiting.inBackground("dns", () -> server.serve(server.socket));
        return server;
    }

    /** Also answers on port 53 of a loopback address, for a resolver that takes no port. Only root may bind it. */
    void tryStandardPort(String address) {
        try {
            DatagramSocket extra = new DatagramSocket(new InetSocketAddress(address, 53));
            extraSockets.add(extra);
            Waiting.inBackground("dns", () -> serve(extra));
        } catch (IOException e) {
            // That resolver's look-ups will fail instead.
        }
    }

    public int port() {
        return socket.getLocalPort();
    }

    /** As {@code dns.servers} takes it. */
    public String address() {
        return Ports.LOOPBACK + ":" + port();
    }

    public InetSocketAddress socketAddress() {
        return new InetSocketAddress(Ports.LOOPBACK, port());
    }

    /** Lists an IP address or a domain in a zone, with these answers or else 127.0.0.2. Returns what was listed. */
    public String list(String addressOrDomain, String zone, String... codes) {
        add(nameIn(zone, addressOrDomain), "A", codes.length == 0 ? new String[] {"127.0.0.2"} : codes);
        return addressOrDomain;
    }

    /** A new client address that the zone lists. */
    public String listedClient(String zone, String... codes) {
        return list(Ports.newClientAddress(), zone, codes);
    }

    /** Gives an address a forward-confirmed name. Returns the address. */
    public String name(String address, String name) {
        add(nameIn(address.contains(":") ? "ip6.arpa" : "in-addr.arpa", address), "PTR", name);
        add(name, address.contains(":") ? "AAAA" : "A", address);
        return address;
    }

    /** Sets a name's records of one type. Values are in zone-file form, such as {@code 10 mx.example}; TXT is as given. */
    public DnsServer add(String name, String type, String... values) {
        int code = Type.value(type);
        for (String value : values) {
            Io.get(() -> parse(Name.root, code, value));
        }
        records.computeIfAbsent(key(name), unused -> new ConcurrentHashMap<>()).put(code, List.of(values));
        return this;
    }

    public DnsServer remove(String name) {
        records.remove(key(name));
        return this;
    }

    public DnsServer delay(String name, Duration delay) {
        delays.put(key(name), delay);
        return this;
    }

    /** Queries for the name get no answer. */
    public DnsServer drop(String name) {
        return delay(name, NEVER);
    }

    /** Queries for the name get SERVFAIL. */
    public DnsServer fail(String name) {
        failing.add(key(name));
        return this;
    }

    /** Undoes {@link #delay}, {@link #drop} and {@link #fail}. */
    public DnsServer heal(String name) {
        delays.remove(key(name));
        failing.remove(key(name));
        return this;
    }

    /** For every answer, negative ones too. At first 5 minutes. */
    public DnsServer ttl(Duration ttl) {
        ttlSeconds = ttl.toSeconds();
        return this;
    }

    /** Every query so far, as {@code A 2.0.0.127.zone.example}. */
    public List<String> queries() {
        return List.copyOf(queries);
    }

    /** The queries that hold this text. */
    public List<String> asked(String part) {
        return queries.stream().filter(query -> query.contains(part)).toList();
    }

    /** The name under which a zone lists an IP address (reversed, as RFC 5782 says) or a domain. */
    public static String nameIn(String zone, String addressOrDomain) {
        byte[] address =
                Address.toByteArray(addressOrDomain, addressOrDomain.contains(":") ? Address.IPv6 : Address.IPv4);
        return address == null
                ? addressOrDomain + "." + zone
                : ReverseMap.fromAddress(address).toString().replaceFirst("(in-addr|ip6)\\.arpa\\.$", "") + zone;
    }

    private void serve(DatagramSocket from) {
        while (!from.isClosed()) {
            DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
            try {
                from.receive(packet);
                answer(new Message(Arrays.copyOf(packet.getData(), packet.getLength())), packet, from);
            } catch (IOException e) {
                // Closed, which ends the loop, or a packet that is not DNS, which gets no answer.
            }
        }
    }

    private void answer(Message query, DatagramPacket packet, DatagramSocket from) throws IOException {
        Record question = query.getQuestion();
        List<String> keys = keysCovering(question.getName());
        queries.add(Type.string(question.getType()) + " " + keys.get(0));
        Message reply = new Message(query.getHeader().getID());
        for (int flag : new int[] {Flags.QR, Flags.AA, Flags.RD, Flags.RA}) {
            reply.getHeader().setFlag(flag);
        }
        reply.addRecord(question, Section.QUESTION);
        if (keys.stream().anyMatch(failing::contains)) {
            reply.getHeader().setRcode(Rcode.SERVFAIL);
        } else {
            addAnswers(reply, question.getName(), question.getType());
        }
        packet.setData(reply.toWire());
        Duration delay = first(delays, keys).orElse(Duration.ZERO);
        if (delay.isZero()) {
            from.send(packet);
        } else if (!delay.equals(NEVER)) {
            CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(() -> Io.run(() -> from.send(packet)));
        }
    }

    private void addAnswers(Message reply, Name name, int type) throws IOException {
        Optional<Map<Integer, List<String>>> node = first(records, keysCovering(name));
        List<String> aliases = node.orElse(Map.of()).getOrDefault(Type.CNAME, List.of());
        if (!aliases.isEmpty() && type != Type.CNAME && !reply.findRRset(name, Type.CNAME)) {
            reply.addRecord(parse(name, Type.CNAME, aliases.get(0)), Section.ANSWER);
            addAnswers(reply, Name.fromString(aliases.get(0), Name.root), type);
            return;
        }
        List<String> values = node.orElse(Map.of()).getOrDefault(type, List.of());
        for (String value : values) {
            reply.addRecord(parse(name, type, value), Section.ANSWER);
        }
        if (values.isEmpty()) {
            reply.getHeader().setRcode(node.isPresent() ? Rcode.NOERROR : Rcode.NXDOMAIN);
            reply.addRecord(
                    new SOARecord(Name.root, DClass.IN, ttlSeconds, Name.root, Name.root, 1, 60, 60, 60, ttlSeconds),
                    Section.AUTHORITY);
        }
    }

    private Record parse(Name name, int type, String value) throws IOException {
        return type == Type.TXT
                ? new TXTRecord(name, DClass.IN, ttlSeconds, value.replace("\\", "\\\\"))
                : Record.fromString(name, type, DClass.IN, ttlSeconds, value, Name.root);
    }

    private static List<String> keysCovering(Name name) {
        List<String> keys = new ArrayList<>(List.of(key(name.toString(true))));
        for (int cut = 1; cut < name.labels() - 1; cut++) {
            keys.add(key(name.wild(cut).toString(true)));
        }
        return keys;
    }

    private static <T> Optional<T> first(Map<String, T> map, List<String> keys) {
        return keys.stream().flatMap(key -> Stream.ofNullable(map.get(key))).findFirst();
    }

    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    @Override
    public void close() {
        socket.close();
        extraSockets.forEach(DatagramSocket::close);
    }
}
