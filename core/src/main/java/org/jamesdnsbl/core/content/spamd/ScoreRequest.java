package org.jamesdnsbl.core.content.spamd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousChannelGroup;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.CompletionHandler;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.slf4j.LoggerFactory;

/**
 * One request and its reply; the message passes through one small buffer. Each step starts the next on a thread of the channel
 * group, which may read the disk. However the reply's future ends, a time-out included, the connection is closed.
 */
final class ScoreRequest {
    private static final int BUFFER_SIZE = 8192;

    /** Rspamd gives the score early, and may go on with long lists of what it has found. */
    private static final int MAX_REPLY_BYTES = 64 * 1024;

    private interface Step<T> {
        void run(T value) throws IOException;
    }

    private final AsynchronousChannelGroup group;
    private final byte[] head;
    private final MessageBytes body;
    private final CompletableFuture<String> reply;
    private final Predicate<String> isWhole;
    private final ByteBuffer buffer;
    private final StringBuilder received = new StringBuilder();

    ScoreRequest(
            AsynchronousChannelGroup group,
            String head,
            MessageBytes body,
            Predicate<String> isWhole,
            CompletableFuture<String> reply) {
        this.group = group;
        this.head = head.getBytes(UTF_8);
        this.buffer = ByteBuffer.allocate(Math.max(BUFFER_SIZE, this.head.length));
        this.isWhole = isWhole;
        this.body = body;
        this.reply = reply;
    }

    /** Tries the addresses in turn. */
    void connect(List<InetSocketAddress> addresses) {
        if (addresses.isEmpty()) {
            reply.completeExceptionally(new UnknownHostException("its name has no address"));
            return;
        }
        Consumer<Throwable> tryNext = addresses.size() == 1
                ? reply::completeExceptionally
                : failure -> connect(addresses.subList(1, addresses.size()));
        try {
            AsynchronousSocketChannel channel = closedAtEnd(AsynchronousSocketChannel.open(group));
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            channel.connect(
                    addresses.get(0),
                    this,
                    ScoreRequest.<Void>then(
                            connected -> {
                                buffer.put(head);
                                send(channel, closedAtEnd(body.open()));
                            },
                            tryNext));
        } catch (IOException | RuntimeException e) {
            tryNext.accept(e);
        }
    }

    private void send(AsynchronousSocketChannel channel, InputStream message) throws IOException {
        int count = message.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
        buffer.position(buffer.position() + count);
        if (buffer.position() == 0) {
            receive(channel);
            return;
        }
        channel.write(
                buffer.flip(),
                this,
                then(
                        written -> {
                            buffer.compact();
                            send(channel, message);
                        },
                        reply::completeExceptionally));
    }

    /** The reply ends where its protocol says, with the connection, or at the limit. */
    private void receive(AsynchronousSocketChannel channel) {
        channel.read(
                buffer,
                this,
                then(
                        count -> {
                            received.append(new String(buffer.array(), 0, buffer.position(), ISO_8859_1));
                            buffer.clear();
                            String text = received.toString();
                            if (count < 0 || text.length() >= MAX_REPLY_BYTES || isWhole.test(text)) {
                                reply.complete(text);
                            } else {
                                receive(channel);
                            }
                        },
                        reply::completeExceptionally));
    }

    private <T extends Closeable> T closedAtEnd(T resource) {
        reply.whenComplete((text, failure) -> {
            try {
                resource.close();
            } catch (IOException e) {
                LoggerFactory.getLogger(ScoreRequest.class).debug("closing after a score: {}", Failures.describe(e));
            }
        });
        return resource;
    }

    private static <T> CompletionHandler<T, ScoreRequest> then(Step<T> next, Consumer<Throwable> onFailure) {
        return new CompletionHandler<>() {
            @Override
            public void completed(T value, ScoreRequest request) {
                try {
                    next.run(value);
                } catch (IOException | RuntimeException e) {
                    request.reply.completeExceptionally(e);
                }
            }

            @Override
            public void failed(Throwable failure, ScoreRequest request) {
                onFailure.accept(failure);
            }
        };
    }
}
