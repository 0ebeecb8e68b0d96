package org.jamesdnsbl.core.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Name;
import org.xbill.DNS.ResolverConfig;
import org.xbill.DNS.TextParseException;
import org.xbill.DNS.Type;

/** Asks the resolvers, in the order written, on one thread. */
public final class NetworkDns implements Dns, AutoCloseable {
    private final EventLoopGroup group = new NioEventLoopGroup(1, Threads.named("dns"));
    private final EventLoop loop = group.next();
    private final QueryPacer pacer = new QueryPacer(loop);
    private final List<Resolver> resolvers;
    private final long timeoutNanos;

    /** @param servers empty for the system's */
    public NetworkDns(List<InetSocketAddress> servers, Duration timeout) {
        List<InetSocketAddress> addresses =
                servers.isEmpty() ? ResolverConfig.getCurrentConfig().servers() : servers;
        this.timeoutNanos = timeout.toNanos();
        this.resolvers = addresses.stream()
                .map(address -> new Resolver(address, loop, timeout, addresses.size() > 1))
                .toList();
    }

    @Override
    public CompletableFuture<DnsAnswer> lookup(String name, RecordType type) {
        return lookup(name, type, false);
    }

    @Override
    public Dns share(DnsPurpose purpose, @Nullable InetAddress client) {
        return purpose == DnsPurpose.CONTENT ? (name, type) -> lookup(name, type, true) : this;
    }

    private CompletableFuture<DnsAnswer> lookup(String name, RecordType type, boolean paced) {
        try {
            DnsQuery query =
                    new DnsQuery(new DnsQuestion(Name.fromString(name, Name.root), code(type)), resolvers, loop);
            loop.execute(paced ? () -> pacer.add(query, timeoutNanos) : () -> query.start(timeoutNanos));
            return query.answer();
        } catch (TextParseException noSuchNameCanExist) {
            return completedFuture(new DnsAnswer.Absent(false, Duration.ZERO));
        } catch (RejectedExecutionException e) {
            return completedFuture(new DnsAnswer.CouldNotTell("shutting down"));
        }
    }

    private static int code(RecordType type) {
        return switch (type) {
            case A -> Type.A;
            case AAAA -> Type.AAAA;
            case MX -> Type.MX;
            case NS -> Type.NS;
            case PTR -> Type.PTR;
            case TXT -> Type.TXT;
        };
    }

    public List<InetSocketAddress> servers() {
        return resolvers.stream().map(Resolver::address).toList();
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    }
}
