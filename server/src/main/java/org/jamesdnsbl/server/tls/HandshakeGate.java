package org.jamesdnsbl.server.tls;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Stands first in a connection's pipeline until TLS is up, and lets the client's bytes through only in its turn. */
final class HandshakeGate extends ChannelInboundHandlerAdapter {
    private final HandshakeTurns turns;
    private final String client;
    private final Function<ByteBuf, SslHandler> engine;

    /** Bytes, and the end of the input. Reading stops at the second. */
    private final Deque<Object> held = new ArrayDeque<>(2);

    private @Nullable SslHandler tls;

    HandshakeGate(HandshakeTurns turns, String client, Function<ByteBuf, SslHandler> engine) {
        this.turns = turns;
        this.client = client;
        this.engine = engine;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
        held.add(bytes);
        if (held.size() == 1) {
            turns.add(client, () -> takeTurn(context));
        } else {
            context.channel().config().setAutoRead(false);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (held.isEmpty()) {
            context.fireUserEventTriggered(event);
        } else {
            held.add(event);
        }
    }

    /** It is passed on behind the bytes. */
    @Override
    public void channelReadComplete(ChannelHandlerContext context) {}

    private void takeTurn(ChannelHandlerContext context) {
        context.channel().config().setAutoRead(true);
        try {
            while (!held.isEmpty() && context.channel().isActive()) {
                passFirst(context);
            }
        } catch (RuntimeException e) {
            context.fireExceptionCaught(e);
        }
        context.fireChannelReadComplete();
        if (tls != null && tls.handshakeFuture().isSuccess() && !context.isRemoved()) {
            context.pipeline().remove(this);
        }
    }

    private void passFirst(ChannelHandlerContext context) {
        if (!(held.peek() instanceof ByteBuf bytes)) {
            context.fireUserEventTriggered(held.remove());
            return;
        }
        if (tls == null) {
            tls = engine.apply(bytes);
            context.pipeline().addAfter(context.name(), "tls", tls);
        }
        context.fireChannelRead(held.remove());
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        held.forEach(ReferenceCountUtil::release);
        held.clear();
    }
}
