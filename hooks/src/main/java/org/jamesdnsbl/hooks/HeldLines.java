package org.jamesdnsbl.hooks;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.util.ReferenceCountUtil;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.api.ProtocolSessionImpl;
import org.apache.james.protocols.netty.HandlerConstants;
import org.apache.james.protocols.netty.NettyProtocolTransport;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jspecify.annotations.Nullable;

/** The {@link Pause} inside a stock James: a Netty handler in front of James's own. */
final class HeldLines extends ChannelInboundHandlerAdapter implements Pause {
    private final BooleanSupplier noteLostLine;

    /** Lines, and faults of the framer. Reading stops at the first, so it holds what one read brought. */
    private final Deque<Object> held = new ArrayDeque<>();

    private @Nullable ChannelHandlerContext context;
    private boolean paused;
    private boolean awaitingTls;

    /** @param noteLostLine told of a line that was too long; false if James is to answer that itself */
    HeldLines(BooleanSupplier noteLostLine) {
        this.noteLostLine = noteLostLine;
    }

    /** The first call installs it. */
    static HeldLines of(SMTPSession session) {
        return (HeldLines) session.getAttachment(KEY, State.Connection).orElseGet(() -> {
            ChannelPipeline pipeline = channelOf(session).pipeline();
            HeldLines lines = new HeldLines(() -> EndOfData.noteLostLine(session));
            pipeline.addBefore(
                    pipeline.context(HandlerConstants.CORE_HANDLER).executor(),
                    HandlerConstants.CORE_HANDLER,
                    "dnsblHeldLines",
                    lines);
            session.setAttachment(KEY, lines, State.Connection);
            return lines;
        });
    }

    /** James offers no way to the channel, and without it a held line could not be given back to the right handler. */
    private static Channel channelOf(SMTPSession session) {
        try {
            Field channel = NettyProtocolTransport.class.getDeclaredField("channel");
            channel.setAccessible(true);
            return (Channel) channel.get(((ProtocolSessionImpl) session).getProtocolTransport());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("DnsblHooks does not fit this James; remove it from smtpserver.xml", e);
        }
    }

    @Override
    public void handlerAdded(ChannelHandlerContext added) {
        context = added;
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object line) {
        if (awaitingTls) {
            ReferenceCountUtil.release(line);
        } else if (paused) {
            held.add(line);
            ctx.channel().config().setAutoRead(false);
        } else {
            pass(ctx, line);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        if (cause instanceof TooLongFrameException) {
            channelRead(ctx, cause);
        } else {
            ctx.fireExceptionCaught(cause);
        }
    }

    private void pass(ChannelHandlerContext ctx, Object item) {
        if (!(item instanceof TooLongFrameException tooLong)) {
            ctx.fireChannelRead(item);
        } else if (!noteLostLine.getAsBoolean()) {
            ctx.fireExceptionCaught(tooLong);
        }
    }

    @Override
    public void begin() {
        paused = true;
    }

    @Override
    public void resume(Runnable reply) {
        ChannelHandlerContext ctx = requireNonNull(context);
        ctx.executor().execute(() -> {
            if (!ctx.channel().isActive()) {
                return;
            }
            paused = false;
            reply.run();
            while (!paused && !held.isEmpty()) {
                pass(ctx, held.remove());
            }
            ctx.channel().config().setAutoRead(held.isEmpty());
        });
    }

    /**
     * Plain text that was sent behind STARTTLS must not count as encrypted (CVE-2011-0411). When James installs TLS
     * depends on its version and its threads; but the end of the handshake comes down the pipeline behind the last
     * plain line and ahead of the first encrypted one.
     */
    void dropPlainText() {
        awaitingTls = true;
        discard();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof SslHandshakeCompletionEvent handshake && handshake.isSuccess()) {
            awaitingTls = false;
        }
        ctx.fireUserEventTriggered(event);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext ctx) {
        discard();
    }

    private void discard() {
        held.forEach(ReferenceCountUtil::release);
        held.clear();
    }
}
