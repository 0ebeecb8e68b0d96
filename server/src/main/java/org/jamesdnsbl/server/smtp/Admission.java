package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.US_ASCII;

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
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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
    private static final int IPV6_SITE_BYTES = 8;

    private final int maxInAll;
    private final int maxPerClient;
    private final List<Network> proxies;
    private final BiConsumer<Channel, InetSocketAddress> serve;
    private final AtomicInteger inAll = new AtomicInteger();
    private final Map<ByteBuffer, Integer> perClient = new ConcurrentHashMap<>();

    Admission(Settings settings, BiConsumer<Channel, InetSocketAddress> serve) {
        this.maxInAll = settings.get(Setting.SMTP_MAX_CONNECTIONS);
        this.maxPerClient = settings.get(Setting.SMTP_MAX_CONNECTIONS_PER_CLIENT);
        this.proxies = settings.get(Setting.SMTP_PROXY_NETWORKS);
        this.serve = serve;
    }

    void consider(Channel channel) {
        InetSocketAddress peer = (InetSocketAddress) channel.remoteAddress();
        if (peer == null) {
            channel.close();
            return;
        }
        channel.closeFuture().addListener(closed -> inAll.decrementAndGet());
        if (inAll.incrementAndGet() > maxInAll) {
            turnAway(channel, peer, "421 4.3.2 too many connections; try again later");
        } else if (proxies.isEmpty()) {
            admit(channel, peer);
        } else if (Network.anyContains(proxies, peer.getAddress())) {
            channel.pipeline().addLast(new HAProxyMessageDecoder(), new ProxyHeader(peer));
        } else {
            turnAway(channel, peer, "421 4.7.0 this port takes connections from its proxies only");
        }
    }

    private boolean admit(Channel channel, InetSocketAddress client) {
        // One IPv6 site has a whole /64 to choose its addresses from.
        byte[] address = client.getAddress().getAddress();
        ByteBuffer key = ByteBuffer.wrap(address, 0, Math.min(address.length, IPV6_SITE_BYTES));
        int count = perClient.merge(key, 1, Integer::sum);
        channel.closeFuture()
                .addListener(closed -> perClient.computeIfPresent(key, (same, open) -> open == 1 ? null : open - 1));
        if (count > maxPerClient) {
            turnAway(channel, client, "421 4.7.0 too many connections from your address; try again later");
            return false;
        }
        serve.accept(channel, client);
        return true;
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
