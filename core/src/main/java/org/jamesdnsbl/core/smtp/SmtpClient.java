package org.jamesdnsbl.core.smtp;

import com.google.common.collect.Comparators;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.Hosts;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.tls.TlsRule;
import org.jspecify.annotations.Nullable;

/** Opens SMTP connections. All of them share one network thread, which starts with the first. */
public final class SmtpClient implements AutoCloseable {
    private static final int MAX_ADDRESSES = 5;
    private static final Duration LONGEST_HEAD_START = Duration.ofSeconds(2);
    private static final int DISK_THREADS = 4;
    private static final int MAX_UPLOADS = 10_000;

    private final Dns dns;
    private final ExecutorService disk = Threads.pool("smtp-upload", DISK_THREADS, MAX_UPLOADS);
    private final Handshake.Means means;
    private @Nullable EventLoopGroup network;
    private boolean closed;

    public SmtpClient(String ourHostname, Dns dns) {
        this.dns = dns;
        this.means = new Handshake.Means(ourHostname, new ClientTls(disk), disk);
    }

    /** With opportunistic TLS. */
    public CompletableFuture<SmtpConnection> connect(Endpoint peer, Duration timeout) {
        return connect(peer, TlsRule.MAY, timeout);
    }

    /** Without a login. */
    public CompletableFuture<SmtpConnection> connect(Endpoint peer, TlsRule tls, Duration timeout) {
        return connect(peer, tls, null, timeout);
    }

    /**
     * Tries the host's addresses in order, each as {@link #dial} does. One that is slow lets the next begin meanwhile.
     *
     * @param timeout the whole wait, DNS included
     * @return fails with an {@link SmtpException} if the peer is down, refuses us or cannot meet the rule
     */
    public CompletableFuture<SmtpConnection> connect(
            Endpoint peer, TlsRule tls, @Nullable SmtpLogin login, Duration timeout) {
        Deadline deadline = Deadline.after(timeout);
        return Hosts.addresses(dns, peer.host())
                .copy()
                .completeOnTimeout(List.of(), timeout.toMillis(), TimeUnit.MILLISECONDS)
                .thenCompose(addresses -> {
                    if (addresses.isEmpty()) {
                        throw new SmtpException("found no address for " + peer.host());
                    }
                    List<SmtpPeer> peers = addresses.stream()
                            .limit(MAX_ADDRESSES)
                            .map(address -> new SmtpPeer(peer, address, tls, login))
                            .toList();
                    Duration headStart =
                            Comparators.min(deadline.remaining().dividedBy(peers.size()), LONGEST_HEAD_START);
                    return new AddressRace(peers, one -> dial(one, deadline.remaining()), headStart).run();
                });
    }

    /**
     * Connects to one address, up to greeting, EHLO (else HELO), STARTTLS and AUTH. Where TLS is optional and breaks,
     * a second connection is made in clear. Cancelling the result hangs up.
     *
     * @param timeout the whole wait; no single reply gets more than five minutes
     */
    public CompletableFuture<SmtpConnection> dial(SmtpPeer peer, Duration timeout) {
        try {
            return new Dial(network(), means, peer, Deadline.after(timeout)).start();
        } catch (RuntimeException e) {
            return CompletableFuture.failedFuture(SmtpException.from(e));
        }
    }

    private synchronized EventLoopGroup network() {
        if (closed) {
            throw new SmtpException("we are shutting down");
        }
        if (network == null) {
            network = new NioEventLoopGroup(1, Threads.named("smtp-client"));
        }
        return network;
    }

    /** Drops every connection; what still waits for a reply fails. */
    @Override
    public synchronized void close() {
        closed = true;
        if (network != null) {
            network.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        }
        disk.shutdown();
    }
}
