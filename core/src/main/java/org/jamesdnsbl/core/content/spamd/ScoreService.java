package org.jamesdnsbl.core.content.spamd;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.channels.AsynchronousChannelGroup;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.Hosts;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The way to a daemon that scores messages: one connection for each request, and no thread that waits. */
final class ScoreService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ScoreService.class);
    private static final int THREADS = 2;

    private final String name;
    private final Endpoint address;
    private final Duration timeout;
    private final long maxSize;
    private final Dns dns;
    private final Predicate<String> isWholeReply;
    private @Nullable AsynchronousChannelGroup group;

    /** @param name as the keys of its settings begin */
    ScoreService(
            String name, Endpoint address, Duration timeout, long maxSize, Dns dns, Predicate<String> isWholeReply) {
        this.name = name;
        this.address = address;
        this.timeout = timeout;
        this.maxSize = maxSize;
        this.dns = dns;
        this.isWholeReply = isWholeReply;
    }

    /** Never fails: without a score the cause is logged. Completing the future hangs up. */
    CompletableFuture<OptionalDouble> score(String head, MessageBytes message, ToDoubleFunction<String> scoreIn) {
        if (message.size() > maxSize) {
            LOG.info(
                    "{} is not asked about a message of {} bytes: {}.max_size is {}",
                    name,
                    message.size(),
                    name,
                    maxSize);
            return completedFuture(OptionalDouble.empty());
        }
        CompletableFuture<String> reply = request(head, message);
        CompletableFuture<OptionalDouble> score = reply.thenApply(
                        text -> OptionalDouble.of(scoreIn.applyAsDouble(text)))
                .exceptionally(failure -> {
                    LOG.warn("{} at {} gave no score: {}", name, address, Failures.describe(failure));
                    return OptionalDouble.empty();
                });
        score.thenRun(() -> reply.cancel(false));
        return score;
    }

    /** The reply has one character for each byte. */
    CompletableFuture<String> request(String head, MessageBytes body) {
        CompletableFuture<String> reply =
                new CompletableFuture<String>().orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS);
        Hosts.addresses(dns, address.host())
                .thenAccept(found -> new ScoreRequest(group(), head, body, isWholeReply, reply)
                        .connect(found.stream()
                                .map(each -> new InetSocketAddress(each, address.port()))
                                .toList()))
                .whenComplete((started, failure) -> {
                    if (failure != null) {
                        reply.completeExceptionally(failure);
                    }
                });
        return reply;
    }

    static UncheckedIOException unexpected(String reply) {
        return new UncheckedIOException(new IOException(
                reply.isEmpty()
                        ? "it hung up without an answer"
                        : "it answered \"" + Printable.line(reply.replace("\r", "")) + '"'));
    }

    @Override
    public synchronized void close() {
        if (group != null) {
            try {
                group.shutdownNow();
            } catch (IOException e) {
                LOG.debug("closing the connections to {}: {}", name, Failures.describe(e));
            }
        }
    }

    /** Its threads start with the first request. */
    private synchronized AsynchronousChannelGroup group() {
        if (group == null) {
            try {
                group = AsynchronousChannelGroup.withFixedThreadPool(THREADS, Threads.named(name));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return group;
    }
}
