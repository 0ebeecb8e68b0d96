package org.jamesdnsbl.core.dns;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Message;
import org.xbill.DNS.io.DefaultIoClientFactory;
import org.xbill.DNS.io.UdpIoClient;

/**
 * dnsjava's UDP transport, with a socket for each batch of queries. Its own opens one for each query, so ten thousand
 * waiting clients would use up the file descriptors. Touched on the loop only.
 */
final class SharedUdpSockets extends DefaultIoClientFactory implements UdpIoClient {
    // Both are small, so that a forger must still guess a port that keeps changing (RFC 5452).
    private static final int QUERIES_PER_SOCKET = 64;
    private static final long SOCKET_USE_MILLIS = 1000;

    private final EventLoop loop;
    private final Map<InetSocketAddress, Batch> current = new HashMap<>();

    SharedUdpSockets(EventLoop loop) {
        this.loop = loop;
    }

    @Override
    public UdpIoClient createOrGetUdpClient() {
        return this;
    }

    @Override
    public CompletableFuture<byte[]> sendAndReceiveUdp(
            @Nullable InetSocketAddress local,
            InetSocketAddress server,
            Message query,
            byte[] data,
            int max,
            Duration timeout) {
        int id = query.getHeader().getID();
        Batch batch = current.get(server);
        if (batch == null || !batch.takes(id)) {
            batch = new Batch();
            batch.open(server, timeout);
            current.put(server, batch);
        }
        return batch.send(id, data);
    }

    private final class Batch extends SimpleChannelInboundHandler<DatagramPacket> {
        private final Map<Integer, CompletableFuture<byte[]>> waiting = new HashMap<>();
        private final Set<Integer> usedIds = new HashSet<>();
        private @Nullable ChannelFuture connected;
        private @Nullable ScheduledFuture<?> timer;
        private boolean retired;

        void open(InetSocketAddress server, Duration timeout) {
            connected = new Bootstrap()
                    .group(loop)
                    .channel(NioDatagramChannel.class)
                    .handler(this)
                    .connect(server);
            timer = loop.schedule(() -> retire(timeout), SOCKET_USE_MILLIS, TimeUnit.MILLISECONDS);
        }

        boolean takes(int id) {
            return !retired && usedIds.size() < QUERIES_PER_SOCKET && !usedIds.contains(id);
        }

        CompletableFuture<byte[]> send(int id, byte[] data) {
            CompletableFuture<byte[]> response = new CompletableFuture<>();
            usedIds.add(id);
            waiting.put(id, response);
            requireNonNull(connected).addListener((ChannelFutureListener) opened -> {
                if (opened.isSuccess()) {
                    opened.channel()
                            .writeAndFlush(
                                    Unpooled.wrappedBuffer(data),
                                    opened.channel().voidPromise());
                } else {
                    end(opened.cause());
                }
            });
            return response;
        }

        private void retire(Duration timeout) {
            retired = true;
            long wait = waiting.isEmpty() ? 0 : timeout.toMillis();
            timer = loop.schedule(() -> end(new TimeoutException()), wait, TimeUnit.MILLISECONDS);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            ByteBuf data = packet.content();
            CompletableFuture<byte[]> response =
                    data.readableBytes() < 2 ? null : waiting.remove(data.getUnsignedShort(data.readerIndex()));
            if (response != null) {
                response.complete(ByteBufUtil.getBytes(data));
            }
            if (waiting.isEmpty() && (retired || usedIds.size() == QUERIES_PER_SOCKET)) {
                end(new TimeoutException());
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            end(cause);
        }

        private void end(Throwable causeForUnanswered) {
            retired = true;
            requireNonNull(timer).cancel(false);
            if (requireNonNull(connected).isSuccess()) {
                connected.channel().close();
            }
            List<CompletableFuture<byte[]>> unanswered = List.copyOf(waiting.values());
            waiting.clear();
            unanswered.forEach(response -> response.completeExceptionally(causeForUnanswered));
        }
    }
}
