package org.jamesdnsbl.core.dns;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import java.net.InetAddress;
import java.util.EnumSet;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Keeps answers for their TTL, negative ones too, and sends equal queries in flight once. */
public final class CachingDns implements Dns {
    private final Dns network;
    private final Map<DnsPurpose, AnswerCache> caches;
    private final AnswerCache cache;
    private final @Nullable InetAddress client;

    public CachingDns(Dns network) {
        this(network, System::nanoTime);
    }

    CachingDns(Dns network, LongSupplier nanoTime) {
        this(
                network,
                Maps.toMap(
                        EnumSet.allOf(DnsPurpose.class),
                        purpose -> new AnswerCache(network.share(purpose, null), purpose, nanoTime)),
                DnsPurpose.ROUTES,
                null);
    }

    private CachingDns(
            Dns network, Map<DnsPurpose, AnswerCache> caches, DnsPurpose purpose, @Nullable InetAddress client) {
        this.network = network;
        this.caches = caches;
        this.cache = requireNonNull(caches.get(purpose));
        this.client = client;
    }

    @Override
    public CompletableFuture<DnsAnswer> lookup(String name, RecordType type) {
        return cache.lookup(name, type, client);
    }

    @Override
    public CompletableFuture<DnsAnswer> lookupFresh(String name, RecordType type) {
        return network.lookup(name, type);
    }

    @Override
    public Dns share(DnsPurpose purpose, @Nullable InetAddress client) {
        return new CachingDns(network, caches, purpose, client);
    }
}
