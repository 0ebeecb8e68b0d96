package org.jamesdnsbl.core.dns;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.ResolverConfig;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.TextParseException;
import org.xbill.DNS.Type;

/** Asks the resolvers through dnsjava. Tries overlap, so that a late answer to an early try still counts. */
public final class NetworkDns implements Dns, AutoCloseable {
    private static final int MIN_TRIES = 4;

    private final EventLoopGroup group = new NioEventLoopGroup(1, Threads.named("dns"));
    private final EventLoop loop = group.next();
    private final List<SimpleResolver> resolvers = new ArrayList<>();
    private final Duration timeout;

    /** The resolver that answered last, so that a dead first one does not slow every query. */
    private int preferred;

    /** @param servers empty for the system's */
    public NetworkDns(List<InetSocketAddress> servers, Duration timeout) {
        this.timeout = timeout;
        SharedUdpSockets sockets = new SharedUdpSockets(loop);
        for (InetSocketAddress server :
                servers.isEmpty() ? ResolverConfig.getCurrentConfig().servers() : servers) {
            SimpleResolver resolver = new SimpleResolver(server);
            resolver.setTimeout(timeout);
            resolver.setIoClientFactory(sockets);
            resolvers.add(resolver);
        }
    }

    @Override
    public CompletableFuture<DnsAnswer> lookup(String name, RecordType type) {
        try {
            Record question = Record.newRecord(Name.fromString(name, Name.root), Type.value(type.name()), DClass.IN);
            Query query = new Query(question);
            loop.execute(query::start);
            return query.answer;
        } catch (TextParseException noSuchNameCanExist) {
            return completedFuture(new DnsAnswer.Absent(false, Duration.ZERO));
        } catch (RejectedExecutionException e) {
            return completedFuture(new DnsAnswer.CouldNotTell("shutting down"));
        }
    }

    public List<InetSocketAddress> servers() {
        return resolvers.stream().map(SimpleResolver::getAddress).toList();
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    }

    /** One question and its tries. Touched on the loop only. */
    private final class Query {
        private final Record question;
        private final CompletableFuture<DnsAnswer> answer = new CompletableFuture<>();
        private final int tries = Math.max(MIN_TRIES, resolvers.size());
        private final Set<Integer> failedResolvers = new HashSet<>(0);
        private @Nullable ScheduledFuture<?> timer;
        private int first;
        private int sent;
        private int ticks;

        Query(Record question) {
            this.question = question;
        }

        void start() {
            first = preferred;
            long pause = timeout.toNanos() / tries;
            timer = loop.scheduleAtFixedRate(this::tick, pause, pause, TimeUnit.NANOSECONDS);
            send();
        }

        private void tick() {
            if (++ticks < tries) {
                send();
            } else {
                finish(new DnsAnswer.CouldNotTell("no answer in time"));
            }
        }

        private void send() {
            int index = (first + sent++) % resolvers.size();
            if (failedResolvers.contains(index)) {
                send();
                return;
            }
            resolvers
                    .get(index)
                    .sendAsync(Message.newQuery(question), Runnable::run)
                    .whenCompleteAsync((response, failure) -> received(index, response, failure), loop);
        }

        private void received(int index, @Nullable Message response, @Nullable Throwable failure) {
            if (answer.isDone()) {
                return;
            }
            // dnsjava's messages quote the name, which may hold an access key.
            DnsAnswer result = response != null
                    ? Responses.read(response, question.getType())
                    : new DnsAnswer.CouldNotTell(
                            failure != null && Failures.unwrap(failure) instanceof TimeoutException
                                    ? "no answer in time"
                                    : "the resolver cannot be reached");
            if (!(result instanceof DnsAnswer.CouldNotTell)) {
                preferred = index;
                finish(result);
            } else if (failedResolvers.add(index) && failedResolvers.size() == resolvers.size()) {
                finish(result);
            } else if (sent < resolvers.size()) {
                send();
            }
        }

        private void finish(DnsAnswer result) {
            requireNonNull(timer).cancel(false);
            answer.complete(result);
        }
    }
}
