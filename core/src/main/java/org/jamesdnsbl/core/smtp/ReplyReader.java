package org.jamesdnsbl.core.smtp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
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
 * Hands each reply to whoever has waited longest, and ends the connection at the first sign of nonsense. Netty's own
 * decoder will not do: it collects the lines of a reply without limit. Used on the network thread only.
 */
final class ReplyReader extends ByteToMessageDecoder {
    static final int MAX_LINE_BYTES = 4096;
    static final int MAX_LINES = 100;

    private static final Pattern REPLY_LINE = Pattern.compile("[2-5]\\d\\d([ -].*)?", Pattern.DOTALL);
    private static final int CODE_LENGTH = 3;

    /** A reply whose lines are still apart, as EHLO needs them. */
    record Lines(int code, List<String> texts) {
        Reply reply() {
            return Reply.of(code, texts);
        }
    }

    private final io.netty.channel.Channel channel;
    private final Deque<CompletableFuture<Lines>> waiting = new ArrayDeque<>();
    private List<String> texts = new ArrayList<>();
    private Duration patience = Duration.ZERO;
    private @Nullable Future<?> timer;
    private @Nullable SmtpException failure;

    ReplyReader(io.netty.channel.Channel channel) {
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
        if (timer != null) {
            timer.cancel(false);
        }
        timer = waiting.isEmpty()
                ? null
                : channel.eventLoop()
                        .schedule(
                                () -> fail(SmtpException.timedOut("a reply")),
                                patience.toMillis(),
                                TimeUnit.MILLISECONDS);
    }

    /** Closes the connection and fails all who wait, now or later. The first cause is the one that is told. */
    void fail(SmtpException cause) {
        if (failure != null) {
            return;
        }
        failure = cause;
        List<CompletableFuture<Lines>> abandoned = List.copyOf(waiting);
        waiting.clear();
        restartTimer();
        channel.close();
        abandoned.forEach(reply -> reply.completeExceptionally(cause));
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (failure != null) {
            in.skipBytes(in.readableBytes());
            return;
        }
        int length = in.bytesBefore(Math.min(in.readableBytes(), MAX_LINE_BYTES), (byte) '\n');
        if (length >= 0) {
            String line = in.readCharSequence(length + 1, ISO_8859_1).toString();
            read(line.stripTrailing(), in.isReadable());
        } else if (in.readableBytes() >= MAX_LINE_BYTES) {
            fail(new SmtpException("sent a reply line of more than " + MAX_LINE_BYTES + " bytes"));
        }
    }

    private void read(String line, boolean moreFollows) {
        if (waiting.isEmpty() || !REPLY_LINE.matcher(line).matches()) {
            fail(new SmtpException("sent what is no reply to us: " + line));
            return;
        }
        texts.add(line.substring(Math.min(line.length(), CODE_LENGTH + 1)));
        if (!line.startsWith("-", CODE_LENGTH)) {
            finish(Integer.parseInt(line, 0, CODE_LENGTH, 10), moreFollows);
        } else if (texts.size() >= MAX_LINES) {
            fail(new SmtpException("sent a reply of more than " + MAX_LINES + " lines"));
        }
    }

    private void finish(int code, boolean moreFollows) {
        Lines lines = new Lines(code, texts);
        texts = new ArrayList<>();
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
