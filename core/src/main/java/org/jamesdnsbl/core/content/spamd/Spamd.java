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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.Hosts;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks spamd for scores. No call blocks, and no thread waits for an answer. */
public final class Spamd implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Spamd.class);
    private static final int THREADS = 2;
    private static final Pattern SUCCESS = Pattern.compile("SPAMD/\\S+ +0\\b");
    private static final Pattern SCORE = Pattern.compile(
            "^Spam *: *\\w+ *; *([-+]?\\d{1,9}(?:\\.\\d+)?) */", Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);

    private final Endpoint address;
    private final Duration timeout;
    private final long maxSize;
    private final Dns dns;
    private @Nullable AsynchronousChannelGroup group;

    public Spamd(Settings settings, Dns dns) {
        this.address = settings.get(Setting.SPAMD_ADDRESS);
        this.timeout = settings.get(Setting.SPAMD_TIMEOUT);
        this.maxSize = settings.get(Setting.SPAMD_MAX_SIZE);
        this.dns = dns;
    }

    /**
     * The message's score. Never fails: it is empty, and the cause is logged, if the message is beyond {@code
     * spamd.max_size} or spamd gives none within {@code spamd.timeout}. Completing the future hangs up.
     */
    public CompletableFuture<OptionalDouble> score(MessageBytes message) {
        if (message.size() > maxSize) {
            LOG.info("spamd is not asked about a message of {} bytes: spamd.max_size is {}", message.size(), maxSize);
            return completedFuture(OptionalDouble.empty());
        }
        CompletableFuture<String> reply =
                request("CHECK SPAMC/1.5\r\nContent-length: " + message.size() + "\r\n\r\n", message);
        CompletableFuture<OptionalDouble> score = reply.thenApply(Spamd::scoreIn)
                .exceptionally(failure -> {
                    LOG.warn("spamd at {} gave no score: {}", address, Failures.describe(failure));
                    return OptionalDouble.empty();
                });
        score.thenRun(() -> reply.cancel(false));
        return score;
    }

    /** Completes if spamd answers within {@code spamd.timeout}; otherwise fails with the cause. */
    public CompletableFuture<Void> ping() {
        return request("PING SPAMC/1.5\r\n\r\n", MessageBytes.of(new byte[0])).thenAccept(reply -> {
            if (!SUCCESS.matcher(reply).lookingAt()) {
                throw unexpected(reply);
            }
        });
    }

    @Override
    public synchronized void close() {
        if (group != null) {
            try {
                group.shutdownNow();
            } catch (IOException e) {
                LOG.debug("closing the connections to spamd: {}", Failures.describe(e));
            }
        }
    }

    private CompletableFuture<String> request(String head, MessageBytes body) {
        CompletableFuture<String> reply =
                new CompletableFuture<String>().orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS);
        Hosts.addresses(dns, address.host())
                .thenAccept(found -> new Exchange(group(), head, body, reply)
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

    /** Its threads start with the first request. */
    private synchronized AsynchronousChannelGroup group() {
        if (group == null) {
            try {
                group = AsynchronousChannelGroup.withFixedThreadPool(THREADS, Threads.named("spamd"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return group;
    }

    private static OptionalDouble scoreIn(String reply) {
        Matcher score = SCORE.matcher(reply);
        if (!SUCCESS.matcher(reply).lookingAt() || !score.find()) {
            throw unexpected(reply);
        }
        return OptionalDouble.of(Double.parseDouble(score.group(1)));
    }

    private static UncheckedIOException unexpected(String reply) {
        return new UncheckedIOException(new IOException(
                reply.isEmpty() ? "it hung up without an answer" : "it answered \"" + Printable.line(reply) + '"'));
    }
}
