package org.jamesdnsbl.core.smtp;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.Hosts;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens SMTP connections. All of them share one network thread, which starts with the first. */
public final class SmtpClient implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SmtpClient.class);
    private static final int MAX_ADDRESSES = 5;
    private static final int DISK_THREADS = 4;
    private static final int MAX_UPLOADS = 10_000;

    private final String ourHostname;
    private final Dns dns;
    private final ExecutorService disk = Threads.pool("smtp-upload", DISK_THREADS, MAX_UPLOADS);
    private @Nullable EventLoopGroup network;
    private boolean closed;

    public SmtpClient(String ourHostname, Dns dns) {
        this.ourHostname = ourHostname;
        this.dns = dns;
    }

    /**
     * Tries the host's addresses in turn, up to greeting, EHLO (else HELO) and STARTTLS when offered. A broken TLS
     * handshake is followed by a second connection in clear.
     *
     * @param timeout the whole wait, DNS included
     * @return fails with an {@link SmtpException} if the peer is down or refuses us
     */
    public CompletableFuture<SmtpConnection> connect(Endpoint peer, Duration timeout) {
        Deadline deadline = Deadline.after(timeout);
        return Hosts.addresses(dns, peer.host())
                .copy()
                .completeOnTimeout(List.of(), timeout.toMillis(), TimeUnit.MILLISECONDS)
                .thenCompose(addresses -> {
                    if (addresses.isEmpty()) {
                        throw new SmtpException("found no address for " + peer.host());
                    }
                    return tryEach(peer, addresses.subList(0, Math.min(addresses.size(), MAX_ADDRESSES)), deadline);
                });
    }

    private CompletableFuture<SmtpConnection> tryEach(Endpoint peer, List<InetAddress> addresses, Deadline deadline) {
        Attempt attempt =
                new Attempt(peer, new InetSocketAddress(addresses.get(0), peer.port()), addresses.size(), deadline);
        return open(attempt, true)
                .exceptionallyCompose(failure -> {
                    if (!(Failures.unwrap(failure) instanceof Handshake.BrokenTls broken)) {
                        return CompletableFuture.failedFuture(failure);
                    }
                    LOG.info("{}: {}; trying in clear", peer, broken.getMessage());
                    return open(attempt, false);
                })
                .exceptionallyCompose(failure -> {
                    SmtpException first = SmtpException.from(failure);
                    if (addresses.size() == 1 || deadline.hasPassed()) {
                        throw first;
                    }
                    return tryEach(peer, addresses.subList(1, addresses.size()), deadline)
                            .exceptionally(later -> {
                                // A refusal says more than that a further address, often IPv6, is out of reach.
                                SmtpException next = SmtpException.from(later);
                                throw next.reply().isPresent() ? next : first;
                            });
                });
    }

    private record Attempt(Endpoint peer, InetSocketAddress address, int addressesLeft, Deadline deadline) {
        /** An address that swallows packets must leave time for the others. */
        int connectMillis() {
            return (int) Math.min(Integer.MAX_VALUE, deadline.remaining().toMillis() / addressesLeft + 1);
        }
    }

    private CompletableFuture<SmtpConnection> open(Attempt attempt, boolean tryTls) {
        CompletableFuture<SmtpConnection> ready = new CompletableFuture<>();
        EventLoopGroup loop = network();
        // From the network thread the listener is added before the first byte can be read.
        loop.execute(() -> {
            ChannelFuture connecting = new Bootstrap()
                    .group(loop)
                    .channel(NioSocketChannel.class)
                    .option(ChannelOption.TCP_NODELAY, true)
                    .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, attempt.connectMillis())
                    .handler(new ChannelInboundHandlerAdapter())
                    .connect(attempt.address());
            connecting.addListener(connected -> {
                if (connected.isSuccess()) {
                    greet(connecting.channel(), attempt, tryTls, ready);
                } else {
                    ready.completeExceptionally(new SmtpException(
                            "cannot connect: " + Failures.describe(withoutAddress(connected.cause()))));
                }
            });
        });
        return ready;
    }

    /** Netty wraps the failure to add the address, which every message about a host has already. */
    private static Throwable withoutAddress(Throwable failure) {
        return Objects.requireNonNullElse(failure.getCause(), failure);
    }

    private void greet(Channel channel, Attempt attempt, boolean tryTls, CompletableFuture<SmtpConnection> ready) {
        ReplyReader replies = new ReplyReader(channel);
        channel.pipeline().addLast(replies);
        SmtpConnection connection = new SmtpConnection(channel, replies, attempt.address(), disk);
        Handshake handshake = new Handshake(connection, ourHostname, attempt.peer(), attempt.deadline());
        CompletableFuture<ReplyReader.Lines> greeting = new CompletableFuture<>();
        replies.expect(greeting, attempt.deadline().remaining());
        greeting.thenCompose(lines -> handshake.after(lines, tryTls)).whenComplete((done, failure) -> {
            if (failure == null) {
                ready.complete(connection);
            } else {
                connection.quit();
                ready.completeExceptionally(failure);
            }
        });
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
