package org.jamesdnsbl.core.dns;

import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.Type;

/**
 * One of {@code dns.servers}: our sockets toward it, and whether it answers anything at all. One slow name must not
 * pass for a dead resolver, so before it counts as silent it is pinged with a question that needs no recursion. Touched
 * on the loop only.
 */
final class Resolver implements Inquiry {
    private static final Logger LOG = LoggerFactory.getLogger(Resolver.class);

    // Both are small, so that a forger must still guess a port that keeps changing (RFC 5452).
    private static final int QUERIES_PER_SOCKET = 128;
    private static final long SOCKET_USE_MILLIS = 1000;

    /** One slow name keeps its socket open. At this many, the newest takes further queries. */
    private static final int MAX_SOCKETS = 128;

    /** A quarter of all ids, so that a free one is soon found. It outranks {@link #MAX_SOCKETS}. */
    private static final int MAX_WAITING_ON_SOCKET = 16_384;

    private static final long PING_MILLIS = 1000;
    private static final DnsQuestion PING = new DnsQuestion(Name.root, Type.NS);

    /** A query's place on a socket. Sending it again there keeps the answer to the first try good. */
    record Ticket(QuerySocket socket, int id) {
        void send(DnsQuestion question) {
            socket.send(id, question);
        }

        void cancel() {
            socket.remove(id);
        }
    }

    private final InetSocketAddress address;
    private final EventLoop loop;
    private final Duration timeout;
    private final boolean hasStandIn;
    private final SecureRandom random = new SecureRandom();
    private final byte[] ids = new byte[512];
    private int idsLeft;
    private @Nullable QuerySocket current;
    private @Nullable SimpleResolver overTcp;
    private @Nullable Ticket ping;
    private int sockets;
    private long datagrams;
    private long datagramsAtPing;
    private boolean silent;

    Resolver(InetSocketAddress address, EventLoop loop, Duration timeout, boolean hasStandIn) {
        this.address = address;
        this.loop = loop;
        this.timeout = timeout;
        this.hasStandIn = hasStandIn;
    }

    InetSocketAddress address() {
        return address;
    }

    boolean isSilent() {
        return silent;
    }

    /** Grows with each datagram from this resolver. */
    long datagrams() {
        return datagrams;
    }

    Ticket enrol(Inquiry inquiry) {
        QuerySocket socket = socket();
        int id = nextId();
        while (!socket.add(id, inquiry)) {
            id = nextId();
        }
        return new Ticket(socket, id);
    }

    private QuerySocket socket() {
        QuerySocket old = current;
        if (old != null
                && !old.isRetired()
                && (old.used() < QUERIES_PER_SOCKET
                        || (sockets >= MAX_SOCKETS && old.waiting() < MAX_WAITING_ON_SOCKET))) {
            return old;
        }
        if (old != null) {
            old.retire();
        }
        QuerySocket socket = new QuerySocket(this, loop);
        sockets++;
        current = socket;
        retireLater(socket);
        return socket;
    }

    private void retireLater(QuerySocket socket) {
        loop.schedule(
                () -> {
                    if (sockets >= MAX_SOCKETS && !socket.isRetired()) {
                        retireLater(socket);
                    } else {
                        socket.retire();
                    }
                },
                SOCKET_USE_MILLIS,
                TimeUnit.MILLISECONDS);
    }

    private int nextId() {
        if (idsLeft == 0) {
            random.nextBytes(ids);
            idsLeft = ids.length;
        }
        idsLeft -= Short.BYTES;
        return (ids[idsLeft] & 0xFF) << Byte.SIZE | (ids[idsLeft + 1] & 0xFF);
    }

    void socketClosed() {
        sockets--;
    }

    /** For an answer that no datagram holds. dnsjava sends all such queries over one connection. */
    CompletionStage<Message> askOverTcp(DnsQuestion question) {
        if (overTcp == null) {
            overTcp = new SimpleResolver(address);
            overTcp.setTCP(true);
            overTcp.setTimeout(timeout);
        }
        return overTcp.sendAsync(question.asMessage(), Runnable::run);
    }

    void heard() {
        datagrams++;
        if (silent) {
            silent = false;
            LOG.info("resolver {} answers again", label());
        }
    }

    /** Asks for a sign of life, and again each second while it is silent. */
    void ping() {
        if (!hasStandIn) {
            return;
        }
        if (ping == null) {
            ping = enrol(this);
            loop.schedule(this::pingOver, PING_MILLIS, TimeUnit.MILLISECONDS);
        } else if (datagramsAtPing == datagrams) {
            return;
        }
        datagramsAtPing = datagrams;
        ping.send(PING);
    }

    private void pingOver() {
        if (ping != null) {
            ping.cancel();
            ping = null;
        }
        if (silent) {
            ping();
        }
    }

    void unreachable() {
        if (hasStandIn && !silent) {
            silent = true;
            LOG.warn("resolver {} answers nothing, and is passed over until it does", label());
            ping();
        }
    }

    @Override
    public void received(Resolver from, byte[] datagram) {
        // The socket has counted it, and that is all that a ping is for.
    }

    @Override
    public void unreachable(Resolver resolver) {
        // The socket has told us already.
    }

    private String label() {
        return address.getHostString() + ":" + address.getPort();
    }
}
