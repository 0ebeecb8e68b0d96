package org.jamesdnsbl.core.smtp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Hands each reply to whoever has waited longest, and ends the connection when the two sides are out of step. Netty's own
 * decoder will not do: it collects the lines of a reply without limit. Used on the network thread only.
 */
final class ReplyReader extends ByteToMessageDecoder {
    /** With the empty lines before it. */
    static final int MAX_REPLY_BYTES = 32 * 1024;

    private static final Pattern REPLY_LINE = Pattern.compile("[2-5]\\d\\d([ \\t-].*)?", Pattern.DOTALL);
    private static final int CODE_LENGTH = 3;

    /** A reply whose lines are still apart, as EHLO needs them. */
    record Lines(int code, List<String> texts) {
        Reply reply() {
            return Reply.of(code, texts);
        }
    }

    private final Channel channel;
    private final Deque<CompletableFuture<Lines>> waiting = new ArrayDeque<>();
    private List<String> texts = new ArrayList<>();
    private int bytesRead;
    private Duration patience = Duration.ZERO;
    private long deadline;
    private long ringsAt;
    private @Nullable Future<?> timer;
    private @Nullable SmtpException failure;

    ReplyReader(Channel channel) {
        this.channel = channel;
    }

    /** Completes {@code reply} with the next reply that no one else waits for. */
    void expect(CompletableFuture<Lines> reply, Duration timeout) {
        if (failure != null) {
            reply.completeExceptionally(failure);
            return;
        }
        waiting.add(reply);
        patience = timeout;
        if (waiting.size() == 1) {
            restartTimer();
        }
    }

    /** The peer made progress. A part of a reply is none, so that trickling gains it no time. */
    void restartTimer() {
        deadline = System.nanoTime() + patience.toNanos();
        // A timer that rings too early is set again, which is far cheaper than a new one for each reply.
        if (!waiting.isEmpty() && (timer == null || deadline - ringsAt < 0)) {
            setTimer();
        }
    }

    private void setTimer() {
        cancelTimer();
        ringsAt = deadline;
        timer = channel.eventLoop().schedule(this::ring, deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }

    private void cancelTimer() {
        if (timer != null) {
            timer.cancel(false);
            timer = null;
        }
    }

    private void ring() {
        timer = null;
        if (waiting.isEmpty()) {
            return;
        }
        if (deadline - System.nanoTime() > 0) {
            setTimer();
        } else {
            fail(SmtpException.timedOut("a reply"));
        }
    }

    /** Closes the connection and fails all who wait, now or later. The first cause is the one that is told. */
    void fail(SmtpException cause) {
        if (failure != null) {
            return;
        }
        failure = cause;
        List<CompletableFuture<Lines>> abandoned = List.copyOf(waiting);
        waiting.clear();
        cancelTimer();
        channel.close();
        abandoned.forEach(reply -> reply.completeExceptionally(cause));
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (failure != null) {
            in.skipBytes(in.readableBytes());
            return;
        }
        int room = MAX_REPLY_BYTES - bytesRead;
        int length = in.bytesBefore(Math.min(in.readableBytes(), room), (byte) '\n');
        if (length >= 0) {
            bytesRead += length + 1;
            read(in.readCharSequence(length + 1, ISO_8859_1).toString().stripTrailing(), in);
        } else if (in.readableBytes() >= room) {
            fail(new SmtpException("sent a reply of more than " + MAX_REPLY_BYTES + " bytes"));
        }
    }

    /** Passes over empty lines, and over lines with no code inside a reply: text with a line break pasted into it. */
    private void read(String line, ByteBuf rest) {
        boolean coded = REPLY_LINE.matcher(line).matches();
        if (line.isEmpty() || (!coded && !texts.isEmpty())) {
            return;
        }
        if (waiting.isEmpty() || !coded) {
            fail(new SmtpException("sent what is no reply to us: " + line));
            return;
        }
        texts.add(line.substring(Math.min(line.length(), CODE_LENGTH + 1)));
        if (!line.startsWith("-", CODE_LENGTH)) {
            boolean moreFollows = rest.forEachByte(next -> next == '\r' || next == '\n' || next == ' ') >= 0;
            finish(Integer.parseInt(line, 0, CODE_LENGTH, 10), moreFollows);
        }
    }

    private void finish(int code, boolean moreFollows) {
        Lines lines = new Lines(code, texts);
        texts = new ArrayList<>();
        bytesRead = 0;
        CompletableFuture<Lines> reply = waiting.remove();
        restartTimer();
        if (moreFollows && waiting.isEmpty()) {
            // The surplus must not pass for the answer to a command that is yet to be sent.
            fail(new SmtpException("sent more replies than we sent commands"));
        }
        reply.complete(lines);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) throws Exception {
        super.channelInactive(context);
        fail(new SmtpException("closed the connection"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        fail(SmtpException.from(cause));
    }
}
