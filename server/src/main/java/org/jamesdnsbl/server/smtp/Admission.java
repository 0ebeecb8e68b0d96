package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.math.IntMath;
import com.google.common.net.InetAddresses;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.haproxy.HAProxyMessage;
import io.netty.handler.codec.haproxy.HAProxyMessageDecoder;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.jamesdnsbl.core.address.Network;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides who may connect: the limits on connections, and {@code smtp.proxy_networks}. */
final class Admission {
    private static final Logger LOG = LoggerFactory.getLogger(Admission.class);
    private static final Duration PROXY_HEADER_TIMEOUT = Duration.ofSeconds(5);
    private static final String FULL = "421 4.3.2 too many connections; try again later";

    /** Connections without a seat: those that wait for their PROXY header, and those on their way out. */
    private static final int STANDING_ROOM = 256;

    private static final Duration GRACE_WHEN_DISPLACED = Duration.ofSeconds(2);

    private final int maxSockets;
    private final Seats<Channel> seats;
    private final List<Network> proxies;
    private final BiConsumer<Channel, InetSocketAddress> serve;
    private final AtomicInteger sockets = new AtomicInteger();

    Admission(Settings settings, BiConsumer<Channel, InetSocketAddress> serve) {
        int maxInAll = Descriptors.connectionsWithin(settings.get(Setting.SMTP_MAX_CONNECTIONS));
        this.maxSockets = IntMath.saturatedAdd(maxInAll, Math.min(maxInAll, STANDING_ROOM));
        this.seats = new Seats<>(
                maxInAll,
                settings.get(Setting.SMTP_MAX_CONNECTIONS_PER_CLIENT),
                displaced -> SmtpInput.dismiss(displaced, FULL, GRACE_WHEN_DISPLACED));
        this.proxies = settings.get(Setting.SMTP_PROXY_NETWORKS);
        this.serve = serve;
    }

    void consider(Channel channel) {
        InetSocketAddress peer = (InetSocketAddress) channel.remoteAddress();
        if (peer == null) {
            channel.close();
            return;
        }
        channel.closeFuture().addListener(closed -> sockets.decrementAndGet());
        if (sockets.incrementAndGet() > maxSockets) {
            turnAway(channel, peer, FULL);
        } else if (proxies.isEmpty()) {
            admit(channel, peer);
        } else if (Network.anyContains(proxies, peer.getAddress())) {
            channel.pipeline().addLast(new HAProxyMessageDecoder(), new ProxyHeader(peer));
        } else {
            turnAway(channel, peer, "421 4.7.0 this port takes connections from its proxies only");
        }
    }

    private boolean admit(Channel channel, InetSocketAddress address) {
        Network client = Network.ofClient(address.getAddress());
        Seats.Answer answer = seats.take(client, channel);
        switch (answer) {
            case SEATED -> {
                channel.closeFuture().addListener(closed -> seats.leave(client, channel));
                serve.accept(channel, address);
            }
            case ALL_TAKEN -> turnAway(channel, address, FULL);
            case CLIENT_HAS_ENOUGH ->
                turnAway(channel, address, "421 4.7.0 too many connections from your address; try again later");
        }
        return answer == Seats.Answer.SEATED;
    }

    private static void turnAway(Channel channel, InetSocketAddress client, String reply) {
        LOG.info("turned away client={}: {}", InetAddresses.toAddrString(client.getAddress()), reply);
        channel.writeAndFlush(Unpooled.copiedBuffer(reply + "\r\n", US_ASCII)).addListener(ChannelFutureListener.CLOSE);
    }

    /** Holds back the greeting until the proxy has said who the client is. */
    private final class ProxyHeader extends SimpleChannelInboundHandler<HAProxyMessage> {
        private final InetSocketAddress proxy;
        private @Nullable ScheduledFuture<?> timer;

        ProxyHeader(InetSocketAddress proxy) {
            this.proxy = proxy;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            timer = context.executor()
                    .schedule(
                            () -> turnAway(context.channel(), proxy, "421 4.7.0 expected a PROXY header"),
                            PROXY_HEADER_TIMEOUT.toMillis(),
                            TimeUnit.MILLISECONDS);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, HAProxyMessage header) {
            // A health check names no client.
            String source = header.sourceAddress();
            InetSocketAddress client = source != null && InetAddresses.isInetAddress(source)
                    ? new InetSocketAddress(InetAddresses.forString(source), header.sourcePort())
                    : proxy;
            if (admit(context.channel(), client)) {
                context.fireChannelActive();
            }
            context.pipeline().remove(this);
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof ChannelInputShutdownEvent) {
                context.close();
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.info(
                    "no PROXY header from {}: {}",
                    InetAddresses.toAddrString(proxy.getAddress()),
                    Failures.describe(cause));
            context.close();
        }

        @Override
        public void handlerRemoved(ChannelHandlerContext context) {
            if (timer != null) {
                timer.cancel(false);
            }
        }
    }
}
