package org.jamesdnsbl.core.dns;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.resolver.NoopAddressResolverGroup;
import io.netty.util.collection.IntObjectHashMap;
import io.netty.util.collection.IntObjectMap;
import java.util.List;

/** One UDP port toward one resolver, and the queries that wait on it. Touched on the loop only. */
final class QuerySocket extends SimpleChannelInboundHandler<DatagramPacket> {
    private static final int MAX_DATAGRAM = 4096;
    private static final int DATAGRAMS_PER_READ = 64;
    private static final int RECEIVE_BUFFER = 1 << 20;

    private final Resolver resolver;
    private final IntObjectMap<Inquiry> waiting = new IntObjectHashMap<>();
    private final ChannelFuture connected;
    private int used;
    private boolean retired;
    private boolean closed;

    QuerySocket(Resolver resolver, EventLoop loop) {
        this.resolver = resolver;
        this.connected = new Bootstrap()
                .group(loop)
                .channelFactory(NioDatagramChannel::new)
                .option(
                        ChannelOption.RCVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(MAX_DATAGRAM).maxMessagesPerRead(DATAGRAMS_PER_READ))
                .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER)
                .resolver(NoopAddressResolverGroup.INSTANCE)
                .handler(this)
                .connect(resolver.address());
    }

    int used() {
        return used;
    }

    int waiting() {
        return waiting.size();
    }

    boolean isRetired() {
        return retired;
    }

    /** Returns false if the id is in use here. */
    boolean add(int id, Inquiry inquiry) {
        if (waiting.containsKey(id)) {
            return false;
        }
        waiting.put(id, inquiry);
        used++;
        return true;
    }

    void send(int id, DnsQuestion question) {
        if (connected.isSuccess()) {
            Channel channel = connected.channel();
            channel.writeAndFlush(
                    question.writeTo(channel.alloc().directBuffer(question.datagramSize()), id), channel.voidPromise());
        } else if (connected.isDone()) {
            fail();
        } else {
            connected.addListener(done -> send(id, question));
        }
    }

    void remove(int id) {
        waiting.remove(id);
        closeIfDone();
    }

    /** Takes no more queries, and closes after the last. */
    void retire() {
        retired = true;
        closeIfDone();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
        ByteBuf data = packet.content();
        resolver.heard();
        Inquiry inquiry =
                data.readableBytes() < Short.BYTES ? null : waiting.get(data.getUnsignedShort(data.readerIndex()));
        if (inquiry != null) {
            inquiry.received(resolver, ByteBufUtil.getBytes(data));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        fail();
    }

    private void fail() {
        if (!closed) {
            List<Inquiry> unanswered = List.copyOf(waiting.values());
            waiting.clear();
            retire();
            resolver.unreachable();
            unanswered.forEach(inquiry -> inquiry.unreachable(resolver));
        }
    }

    private void closeIfDone() {
        if (retired && !closed && waiting.isEmpty()) {
            closed = true;
            resolver.socketClosed();
            // Netty closes a channel that failed to connect.
            connected.addListener(done -> {
                if (done.isSuccess()) {
                    connected.channel().close();
                }
            });
        }
    }
}
