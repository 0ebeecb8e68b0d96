package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import com.google.common.net.InetAddresses;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jamesdnsbl.core.address.Network;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.hooks.Pause;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection's input: gives James one command at a time, gives a message to its {@link Reception} in bulk, and
 * keeps what is pipelined behind an outstanding reply.
 */
final class SmtpInput extends ChannelInboundHandlerAdapter implements Pause, CommandLines.Listener {
    static final int MAX_PIPELINED_BYTES = 256 << 10;

    private static final Logger LOG = LoggerFactory.getLogger(SmtpInput.class);
    private static final String TOO_MUCH_PIPELINED = "421 4.7.0 too many bytes were sent ahead of our replies";

    /** After so many pipelined commands, the thread's other connections are served. */
    private static final int COMMANDS_PER_TURN = 32;

    /** Closing at once would reset the connection, and a client that is still sending would lose our last reply. */
    private static final Duration LINGER = Duration.ofSeconds(2);

    private final Channel channel;
    private final InetAddress address;
    private final Network client;
    private final IdleTimer timer;
    private final ClientBudget.Holding memory;
    private final Conduct conduct;
    private final CommandLines lines = new CommandLines();
    private ByteBuf pending = Unpooled.EMPTY_BUFFER;
    private int budgeted;
    private int commandsInTurn;

    /** Writes to disk and turns of others, until whose end the network waits. */
    private int reasonsNotToRead;

    private @Nullable ChannelHandlerContext context;
    private @Nullable Reception reception;
    private @Nullable Runnable ifLineIsRefused;
    private @Nullable String dismissal;
    private boolean paused;
    private boolean unflushed;
    private boolean encrypted;
    private boolean inputEnded;
    private boolean closing;

    SmtpInput(Channel channel, InetAddress address, Duration idleTimeout, ClientBudget budget, Conduct conduct) {
        this.channel = channel;
        this.address = address;
        this.client = Network.ofClient(address);
        this.memory = budget.holdingFor(client);
        this.conduct = conduct;
        this.timer = new IdleTimer(channel.eventLoop(), idleTimeout, this::timedOut);
    }

    Network client() {
        return client;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext added) {
        context = added;
        timer.renew();
    }

    @Override
    public void channelActive(ChannelHandlerContext ctx) {
        ctx.fireChannelActive();
        flush();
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
        while (mayGoOn() && dismissal == null && pending.isReadable()) {
            if (reception != null) {
                feed(reception);
            } else if (!lines.next(pending, this)) {
                return;
            } else if (++commandsInTurn == COMMANDS_PER_TURN) {
                stopReading();
                // Unlike a plain task, this runs only after the network has been polled.
                channel.eventLoop().schedule(this::nextTurn, 0, TimeUnit.NANOSECONDS);
            }
        }
    }

    private boolean mayGoOn() {
        return !paused && !closing && commandsInTurn < COMMANDS_PER_TURN && channel.isWritable();
    }

    private void nextTurn() {
        commandsInTurn = 0;
        drain();
        readAgain();
        settle();
    }

    private void feed(Reception message) {
        timer.extendFor(pending.readableBytes());
        if (message.read(pending)) {
            reception = null;
            timer.renew();
            message.finish();
        }
    }

    @Override
    public void command(ByteBuf line) {
        timer.renew();
        ifLineIsRefused = null;
        requireNonNull(context).fireChannelRead(line.retain());
    }

    @Override
    public void refused(String reply) {
        timer.renew();
        if (ifLineIsRefused != null) {
            ifLineIsRefused.run();
            ifLineIsRefused = null;
        }
        send((reply + "\r\n").getBytes(US_ASCII));
    }

    @Override
    public void endless() {
        hangUp(TOO_MUCH_PIPELINED);
    }

    void ifNextLineIsRefused(Runnable action) {
        ifLineIsRefused = action;
    }

    /** Drops plain text behind STARTTLS: someone in the middle could have put it there (CVE-2011-0411). */
    void startTls() {
        flush();
        encrypted = true;
        pending = Unpooled.EMPTY_BUFFER;
    }

    boolean isEncrypted() {
        return encrypted;
    }

    /** Sends the replies, accounts for what is left over, and ends the connection if that is due. */
    private void settle() {
        flush();
        pending = closing || !pending.isReadable() ? Unpooled.EMPTY_BUFFER : pending.discardSomeReadBytes();
        if (pending.readableBytes() > MAX_PIPELINED_BYTES || !budgetFor(pending.capacity())) {
            hangUp(TOO_MUCH_PIPELINED);
        } else if (!paused && dismissal != null) {
            hangUp(dismissal);
        } else if (inputEnded && (closing || mayGoOn())) {
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
        }
    }

    private boolean budgetFor(int capacity) {
        if (capacity <= Math.max(budgeted, CommandLines.MAX_BYTES)) {
            memory.take((long) capacity - budgeted);
        } else if (!memory.tryTake((long) capacity - budgeted)) {
            pending = Unpooled.EMPTY_BUFFER;
            return false;
        }
        budgeted = capacity;
        return true;
    }

    /** From now until its end, the input is this message. */
    void receive(Reception message) {
        reception = message;
    }

    /** Within a message, the network waits while the disk catches up. */
    void stopReadingUntil(CompletableFuture<?> write, Consumer<Throwable> onFailure) {
        stopReading();
        write.whenCompleteAsync(
                (done, failure) -> {
                    if (failure != null) {
                        onFailure.accept(failure);
                    }
                    readAgain();
                },
                channel.eventLoop());
    }

    private void stopReading() {
        reasonsNotToRead++;
        channel.config().setAutoRead(false);
    }

    private void readAgain() {
        channel.config().setAutoRead(--reasonsNotToRead == 0);
    }

    @Override
    public void begin() {
        paused = true;
    }

    @Override
    public void resume(Runnable reply) {
        channel.eventLoop().execute(() -> {
            paused = false;
            if (channel.isActive() && !closing) {
                timer.renew();
                reply.run();
                drain();
                settle();
            }
        });
    }

    /** Hangs up once no reply is outstanding, or after the grace. Any thread may call it. */
    static void dismiss(Channel channel, String reply, Duration grace) {
        channel.eventLoop().execute(() -> {
            SmtpInput input = channel.pipeline().get(SmtpInput.class);
            if (input == null || input.closing) {
                channel.close();
            } else {
                input.dismissal = reply;
                input.timer.shortenTo(grace);
                input.settle();
            }
        });
    }

    private void timedOut() {
        if (closing) {
            channel.close();
        } else if (dismissal != null) {
            hangUp(dismissal);
        } else if (paused || reasonsNotToRead > 0) {
            timer.renew();
        } else if (reception != null && reception.hasBareLineFeed()) {
            hangUp("421 4.4.2 timed out: a message ends with <CRLF>.<CRLF>, and never with a bare LF");
        } else {
            hangUp("421 4.4.2 timed out: the client is silent or too slow");
        }
    }

    /** Every reply goes out here, so that the client's conduct can be judged by them. */
    void send(byte[] reply) {
        if (reply.length > 0 && !closing) {
            channel.write(channel.alloc().ioBuffer(reply.length).writeBytes(reply), channel.voidPromise());
            unflushed = true;
            conduct.afterReply(reply).ifPresent(this::hangUp);
        }
    }

    /** Replies to pipelined commands go out together (RFC 2920, 3.2). */
    private void flush() {
        if (unflushed) {
            unflushed = false;
            channel.flush();
        }
    }

    /** Sends a last reply and ignores all further input. */
    void hangUp(String reply) {
        if (closing) {
            return;
        }
        closing = true;
        LOG.info("hung up on client={}: {}", InetAddresses.toAddrString(address), reply);
        channel.writeAndFlush(Unpooled.copiedBuffer(reply + "\r\n", US_ASCII)).addListener(written -> {
            if (dismissal != null || inputEnded) {
                channel.close();
            } else {
                ((DuplexChannel) channel).shutdownOutput();
            }
        });
        timer.shortenTo(LINGER);
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        // The thread goes on to other connections anyway.
        commandsInTurn = commandsInTurn < COMMANDS_PER_TURN ? 0 : commandsInTurn;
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
        timer.cancel();
        pending = Unpooled.EMPTY_BUFFER;
        memory.giveBack(budgeted);
        budgeted = 0;
        if (reception != null) {
            reception.abandon();
            reception = null;
        }
        ctx.fireChannelInactive();
    }
}
