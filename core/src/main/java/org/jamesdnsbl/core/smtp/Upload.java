package org.jamesdnsbl.core.smtp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jspecify.annotations.Nullable;

/** Sends one message. A piece is read only when the one before it has left, and never from disk on the network thread. */
final class Upload {
    private static final int MAX_PIECE_BYTES = 128 * 1024;
    private static final int ROOM_FOR_DOTS = 64;

    private final Channel channel;
    private final ReplyReader replies;
    private final Executor disk;
    private final byte[] prefix;
    private final MessageBytes body;
    private final DotStuffer stuffer = new DotStuffer();
    private @Nullable InputStream in;
    private boolean finalDotSent;

    Upload(Channel channel, ReplyReader replies, Executor disk, byte[] prefix, MessageBytes body) {
        this.channel = channel;
        this.replies = replies;
        this.disk = disk;
        this.prefix = prefix;
        this.body = body;
    }

    /** Call on the network thread. */
    void start(CompletableFuture<Reply> result, Duration timeout) {
        CompletableFuture<ReplyReader.Lines> answer = new CompletableFuture<>();
        answer.thenApply(lines -> judge(lines.reply())).whenComplete((reply, failure) -> {
            if (failure == null) {
                result.complete(reply);
            } else {
                result.completeExceptionally(SmtpException.from(failure));
            }
        });
        replies.expect(answer, timeout);
        Optional<byte[]> small = body.size() < MAX_PIECE_BYTES ? body.inMemory() : Optional.empty();
        small.ifPresentOrElse(this::sendAtOnce, () -> onDisk(this::sendPiece));
    }

    /** A peer may refuse a message before its end, but it cannot have accepted it. */
    private Reply judge(Reply reply) {
        if (!finalDotSent) {
            SmtpException early = new SmtpException("replied before the end of the message", reply);
            replies.fail(early);
            if (!reply.isTransient() && !reply.isPermanent()) {
                throw early;
            }
        }
        return reply;
    }

    private void sendAtOnce(byte[] bytes) {
        ByteBuf wire = channel.alloc().ioBuffer(prefix.length + bytes.length + ROOM_FOR_DOTS);
        stuffer.append(prefix, prefix.length, wire);
        stuffer.append(bytes, bytes.length, wire);
        stuffer.finish(wire);
        write(wire, true);
    }

    private void sendPiece() {
        try {
            // One byte more than the size, so that the first read of a small message finds its end.
            byte[] piece = new byte[(int) Math.min(MAX_PIECE_BYTES, Math.max(body.size(), ROOM_FOR_DOTS) + 1)];
            // Not from the pool, so that nothing leaks if the read fails or the network thread has gone.
            ByteBuf wire = Unpooled.buffer(prefix.length + piece.length + ROOM_FOR_DOTS);
            if (in == null) {
                in = body.open();
                stuffer.append(prefix, prefix.length, wire);
            }
            int length = in.readNBytes(piece, 0, piece.length);
            stuffer.append(piece, length, wire);
            boolean last = length < piece.length;
            if (last) {
                stuffer.finish(wire);
                closeBody();
            }
            channel.eventLoop().execute(() -> write(wire, last));
        } catch (IOException | RuntimeException e) {
            closeBody();
            abort("cannot read the message: " + Failures.describe(e));
        }
    }

    private void write(ByteBuf wire, boolean last) {
        finalDotSent = last;
        channel.writeAndFlush(wire).addListener(written -> {
            if (!written.isSuccess()) {
                replies.fail(SmtpException.from(written.cause()));
                onDisk(this::closeBody);
                return;
            }
            replies.restartTimer();
            if (!last) {
                onDisk(this::sendPiece);
            }
        });
    }

    private void onDisk(Runnable step) {
        try {
            disk.execute(step);
        } catch (RejectedExecutionException e) {
            closeBody();
            abort("too many messages are being sent");
        }
    }

    /** With no final dot, the peer discards what it has. */
    private void abort(String why) {
        if (channel.isOpen()) {
            channel.pipeline().fireExceptionCaught(new SmtpException(why));
        }
    }

    private void closeBody() {
        try {
            if (in != null) {
                in.close();
            }
        } catch (IOException e) {
            abort("cannot read the message: " + Failures.describe(e));
        }
    }
}
