package org.jamesdnsbl.core.content.spamd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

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
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.slf4j.LoggerFactory;

/**
 * One request to spamd and its reply, through one small buffer. Each step starts the next on a thread of the channel
 * group, which may read the disk. However the reply's future ends, a time-out included, the connection is closed.
 */
final class Exchange {
    private static final int BUFFER_SIZE = 8192;

    private interface Step<T> {
        void run(T value) throws IOException;
    }

    private final AsynchronousChannelGroup group;
    private final String head;
    private final MessageBytes body;
    private final CompletableFuture<String> reply;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_SIZE);

    Exchange(AsynchronousChannelGroup group, String head, MessageBytes body, CompletableFuture<String> reply) {
        this.group = group;
        this.head = head;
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
                    Exchange.<Void>then(
                            connected -> {
                                buffer.put(head.getBytes(US_ASCII));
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

    /** The reply ends with an empty line, with the connection, or with the buffer. */
    private void receive(AsynchronousSocketChannel channel) {
        channel.read(
                buffer,
                this,
                then(
                        count -> {
                            String text =
                                    new String(buffer.array(), 0, buffer.position(), ISO_8859_1).replace("\r", "");
                            if (count < 0
                                    || !buffer.hasRemaining()
                                    || text.contains("\n\n")
                                    || text.endsWith("PONG\n")) {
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
                LoggerFactory.getLogger(Exchange.class).debug("closing after spamd: {}", Failures.describe(e));
            }
        });
        return resource;
    }

    private static <T> CompletionHandler<T, Exchange> then(Step<T> next, Consumer<Throwable> onFailure) {
        return new CompletionHandler<>() {
            @Override
            public void completed(T value, Exchange exchange) {
                try {
                    next.run(value);
                } catch (IOException | RuntimeException e) {
                    exchange.reply.completeExceptionally(e);
                }
            }

            @Override
            public void failed(Throwable failure, Exchange exchange) {
                onFailure.accept(failure);
            }
        };
    }
}
