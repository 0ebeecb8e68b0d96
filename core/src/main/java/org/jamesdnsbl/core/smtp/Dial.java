package org.jamesdnsbl.core.smtp;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One try to reach one address: a connection, and a second one in clear if opportunistic TLS breaks. */
final class Dial {
    private static final Logger LOG = LoggerFactory.getLogger(Dial.class);
    private static final long LONGEST_CONNECT_MILLIS = 30_000;

    private final EventLoopGroup network;
    private final Handshake.Means means;
    private final SmtpPeer peer;
    private final Deadline deadline;
    private final CompletableFuture<SmtpConnection> ready = new CompletableFuture<>();

    Dial(EventLoopGroup network, Handshake.Means means, SmtpPeer peer, Deadline deadline) {
        this.network = network;
        this.means = means;
        this.peer = peer;
        this.deadline = deadline;
    }

    /** Cancelling the result hangs up. */
    CompletableFuture<SmtpConnection> start() {
        open(true);
        return ready;
    }

    private void open(boolean tryTls) {
        int millis = (int) Math.min(LONGEST_CONNECT_MILLIS, deadline.remaining().toMillis() + 1);
        // From the network thread the listener is added before the first byte can be read.
        network.execute(() -> {
            ChannelFuture connecting = new Bootstrap()
                    .group(network)
                    .channel(NioSocketChannel.class)
                    .option(ChannelOption.TCP_NODELAY, true)
                    .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, millis)
                    .handler(new ChannelInboundHandlerAdapter())
                    .connect(peer.socketAddress());
            connecting.addListener(connected -> {
                if (connected.isSuccess()) {
                    greet(connecting.channel(), tryTls);
                } else {
                    ready.completeExceptionally(new SmtpException(
                            "cannot connect: " + Failures.describe(withoutAddress(connected.cause()))));
                }
            });
            ready.whenComplete((connection, failure) -> {
                if (ready.isCancelled()) {
                    connecting.channel().close();
                }
            });
        });
    }

    /** Netty wraps the failure to add the address, which every message about a host has already. */
    private static Throwable withoutAddress(Throwable failure) {
        return Objects.requireNonNullElse(failure.getCause(), failure);
    }

    private void greet(Channel channel, boolean tryTls) {
        ReplyReader replies = new ReplyReader(channel);
        channel.pipeline().addLast(replies);
        SmtpConnection connection = new SmtpConnection(channel, replies, peer.socketAddress(), means.disk());
        Handshake handshake = new Handshake(connection, means, peer, deadline);
        CompletableFuture<ReplyReader.Lines> greeting = new CompletableFuture<>();
        replies.expect(greeting, handshake.patience());
        greeting.thenCompose(lines -> handshake.after(lines, tryTls)).whenComplete((done, failure) -> {
            if (failure != null) {
                failed(connection, failure);
            } else if (!ready.complete(connection)) {
                connection.quit();
            }
        });
    }

    private void failed(SmtpConnection connection, Throwable failure) {
        if (Failures.unwrap(failure) instanceof Handshake.BrokenTls broken && !peer.needsTls() && !ready.isDone()) {
            LOG.info("{}: {}; trying in clear", peer, broken.getMessage());
            connection.close();
            open(false);
        } else {
            connection.quit();
            ready.completeExceptionally(SmtpException.from(failure));
        }
    }
}
