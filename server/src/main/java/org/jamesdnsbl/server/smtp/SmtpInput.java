package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.time.Duration;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.hooks.Pause;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection's input: gives James one command at a time, gives a message to its {@link Reception} in bulk, and
 * keeps what is pipelined behind an outstanding reply.
 */
final class SmtpInput extends ChannelInboundHandlerAdapter implements Pause {
    static final int MAX_COMMAND_BYTES = 4096;
    static final int MAX_PIPELINED_BYTES = 256 << 10;
    static final long MAX_PIPELINED_BYTES_IN_ALL = 16L << 20;

    private static final Logger LOG = LoggerFactory.getLogger(SmtpInput.class);
    private static final String TOO_MUCH_PIPELINED = "421 4.7.0 too many bytes were sent ahead of our replies";

    /** Closing at once would reset the connection, and a client that is still sending would lose our last reply. */
    private static final Duration LINGER = Duration.ofSeconds(2);

    private final Channel channel;
    private final Deadline deadline;
    private final MemoryBudget budget;
    private final Conduct conduct;
    private ByteBuf pending = Unpooled.EMPTY_BUFFER;
    private int budgeted;

    /** How much of an overlong command has been thrown away; 0 when none is being skipped. */
    private int skipped;

    private @Nullable ChannelHandlerContext context;
    private @Nullable Reception reception;
    private boolean paused;
    private boolean encrypted;
    private boolean inputEnded;
    private boolean shuttingDown;
    private boolean closing;

    SmtpInput(Channel channel, Duration idleTimeout, MemoryBudget budget, Conduct conduct) {
        this.conduct = conduct;
        this.channel = channel;
        this.budget = budget;
        this.deadline = new Deadline(channel.eventLoop(), idleTimeout, this::deadlineMissed);
    }

    @Override
    public void handlerAdded(ChannelHandlerContext added) {
        context = added;
        deadline.renew();
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        ByteBuf arrived = (ByteBuf) message;
        try {
            boolean borrowed = !pending.isReadable();
            pending = borrowed ? arrived : pending.writeBytes(arrived);
            drain();
            // What is left moves to the heap, so that a waiting client holds no network buffer.
            if (borrowed && pending.isReadable()) {
                pending = Unpooled.buffer(pending.readableBytes()).writeBytes(pending);
            }
            settle();
        } finally {
            arrived.release();
        }
    }

    private void drain() {
        while (!paused && !closing && !shuttingDown && pending.isReadable() && channel.isWritable()) {
            if (reception != null) {
                feed(reception);
            } else if (!nextCommand()) {
                return;
            }
        }
    }

    private void feed(Reception message) {
        deadline.extendFor(pending.readableBytes());
        if (message.read(pending)) {
            reception = null;
            deadline.renew();
            message.finish();
        } else if (message.hasBareLineFeed()) {
            // A client that ends its lines so will never send the CRLF.CRLF that we wait for.
            deadline.shortenTo(LINGER);
        }
    }

    private boolean nextCommand() {
        int length = pending.bytesBefore((byte) '\n') + 1;
        if (skipped > 0 || (length == 0 ? pending.readableBytes() : length) > MAX_COMMAND_BYTES) {
            skipOverlong(length);
            return true;
        } else if (length == 0) {
            return false;
        }
        deadline.renew();
        ByteBuf line = pending.readSlice(length);
        if (hasControlCharacter(line)) {
            reply("500 5.5.2 the command holds a control character");
        } else {
            requireNonNull(context).fireChannelRead(line.retain());
        }
        discardPlainTextBehindStartTls();
        return true;
    }

    private void skipOverlong(int lengthToLineEnd) {
        if (skipped == 0) {
            reply("500 5.5.2 the command is longer than " + MAX_COMMAND_BYTES + " bytes");
        }
        skipped = lengthToLineEnd > 0 ? 0 : skipped + pending.readableBytes();
        pending.skipBytes(lengthToLineEnd > 0 ? lengthToLineEnd : pending.readableBytes());
        if (skipped > MAX_PIPELINED_BYTES) {
            hangUp(TOO_MUCH_PIPELINED);
        }
    }

    /** James repeats parts of a command in its replies. */
    private static boolean hasControlCharacter(ByteBuf line) {
        byte[] bytes = ByteBufUtil.getBytes(line);
        int end = bytes.length - 1;
        for (int i = 0; i < end; i++) {
            byte c = bytes[i];
            if (c >= 0 && c < ' ' && c != '\t' && (c != '\r' || i != end - 1)) {
                return true;
            }
        }
        return false;
    }

    /** Someone in the middle could have put it there, to be taken as encrypted (CVE-2011-0411). */
    private void discardPlainTextBehindStartTls() {
        if (!encrypted && channel.pipeline().first() instanceof SslHandler) {
            encrypted = true;
            pending = Unpooled.EMPTY_BUFFER;
        }
    }

    /** Accounts for what is left over, and ends the connection if that is due. */
    private void settle() {
        pending = closing || !pending.isReadable() ? Unpooled.EMPTY_BUFFER : pending.discardSomeReadBytes();
        boolean grew = pending.capacity() > budgeted;
        budget.take((long) pending.capacity() - budgeted);
        budgeted = pending.capacity();
        int waiting = pending.readableBytes();
        if (waiting > MAX_PIPELINED_BYTES || (grew && waiting > MAX_COMMAND_BYTES && budget.isSpent())) {
            hangUp(TOO_MUCH_PIPELINED);
        } else if (!paused && shuttingDown) {
            hangUp("421 4.3.2 shutting down; try again later");
        } else if (inputEnded && (closing || (!paused && channel.isWritable()))) {
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
        }
    }

    /** From now until its end, the input is this message. */
    void receive(Reception message) {
        reception = message;
    }

    @Override
    public void begin() {
        paused = true;
        // Within a message, the network waits while the disk catches up.
        channel.config().setAutoRead(reception == null);
    }

    @Override
    public void resume(Runnable reply) {
        channel.eventLoop().execute(() -> {
            paused = false;
            channel.config().setAutoRead(true);
            if (channel.isActive() && !closing) {
                deadline.renew();
                reply.run();
                discardPlainTextBehindStartTls();
                drain();
                settle();
            }
        });
    }

    void shutDown() {
        shuttingDown = true;
        settle();
    }

    private void deadlineMissed() {
        if (closing) {
            channel.close();
        } else if (paused) {
            deadline.renew();
        } else {
            hangUp(
                    reception != null && reception.hasBareLineFeed()
                            ? DataDecoder.BARE_LF
                            : "421 4.4.2 timed out: the client is silent or too slow");
        }
    }

    private void reply(String reply) {
        send((reply + "\r\n").getBytes(US_ASCII));
    }

    /** Every reply goes out here, so that the client's conduct can be judged by them. */
    void send(byte[] reply) {
        if (reply.length > 0 && !closing) {
            channel.writeAndFlush(channel.alloc().ioBuffer(reply.length).writeBytes(reply), channel.voidPromise());
            conduct.afterReply(reply).ifPresent(this::hangUp);
        }
    }

    /** Sends a last reply and ignores all further input. */
    void hangUp(String reply) {
        if (closing) {
            return;
        }
        closing = true;
        LOG.info("hung up on peer={}: {}", channel.remoteAddress(), reply);
        channel.writeAndFlush(Unpooled.copiedBuffer(reply + "\r\n", US_ASCII)).addListener(written -> {
            if (shuttingDown || inputEnded) {
                channel.close();
            } else {
                ((DuplexChannel) channel).shutdownOutput();
            }
        });
        deadline.shortenTo(LINGER);
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext ctx) {
        if (channel.isWritable()) {
            // Later, because this may be called from within a write that a command caused.
            channel.eventLoop().execute(() -> {
                drain();
                settle();
            });
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            inputEnded = true;
            settle();
        }
    }

    /** A reset or a failed handshake is the client's doing, and deserves no stack trace. */
    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        if (cause instanceof IOException || cause.getCause() instanceof IOException) {
            LOG.debug("connection from {} failed: {}", channel.remoteAddress(), Failures.describe(cause));
            channel.close();
        } else {
            ctx.fireExceptionCaught(cause);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        closing = true;
        deadline.cancel();
        pending = Unpooled.EMPTY_BUFFER;
        budget.take(-budgeted);
        budgeted = 0;
        if (reception != null) {
            reception.abandon();
            reception = null;
        }
        ctx.fireChannelInactive();
    }
}
