package org.jamesdnsbl.core.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/** Keeps answers for their TTL, negative ones too, and sends equal queries in flight once. */
public final class CachingDns implements Dns {
    private static final long MAX_CACHE_BYTES = 24L << 20;
    private static final int BYTES_PER_ENTRY = 250;
    private static final int BYTES_PER_VALUE = 50;
    private static final int MAX_IN_FLIGHT = 30_000;

    private record Question(String name, RecordType type) {}

    private final Dns network;
    private final Cache<Question, DnsAnswer> answers;
    private final Map<Question, CompletableFuture<DnsAnswer>> inFlight = new ConcurrentHashMap<>();

    public CachingDns(Dns network) {
        this(network, System::nanoTime);
    }

    CachingDns(Dns network, LongSupplier nanoTime) {
        this.network = network;
        this.answers = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(nanoTime::getAsLong)
                .maximumWeight(MAX_CACHE_BYTES)
                .weigher(CachingDns::bytes)
                .expireAfter(Expiry.writing((Question question, DnsAnswer answer) -> answer.ttl()))
                .build();
    }

    private static int bytes(Question question, DnsAnswer answer) {
        int bytes = BYTES_PER_ENTRY + question.name().length();
        for (String value : answer.values()) {
            bytes += BYTES_PER_VALUE + value.length();
        }
        return bytes;
    }

    @Override
    public CompletableFuture<DnsAnswer> lookup(String name, RecordType type) {
        Question question = new Question(name, type);
        DnsAnswer known = answers.getIfPresent(question);
        if (known != null) {
            return completedFuture(known);
        }
        if (inFlight.size() >= MAX_IN_FLIGHT && !inFlight.containsKey(question)) {
            return completedFuture(new DnsAnswer.CouldNotTell("too many queries are waiting"));
        }
        CompletableFuture<DnsAnswer> ours = new CompletableFuture<>();
        CompletableFuture<DnsAnswer> earlier = inFlight.putIfAbsent(question, ours);
        if (earlier == null) {
            network.lookup(name, type).thenAccept(answer -> {
                if (!answer.ttl().isZero()) {
                    answers.put(question, answer);
                }
                inFlight.remove(question);
                ours.complete(answer);
            });
        }
        // A copy, so that one caller's deadline cannot end the wait of the others.
        return (earlier == null ? ours : earlier).copy();
    }

    @Override
    public CompletableFuture<DnsAnswer> lookupFresh(String name, RecordType type) {
        return network.lookup(name, type);
    }
}
