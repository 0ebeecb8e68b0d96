package org.jamesdnsbl.core.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import java.net.InetAddress;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The answers, and the queries in flight, of one {@link DnsPurpose}. */
final class AnswerCache {
    private static final int BYTES_PER_ENTRY = 250;
    private static final int BYTES_PER_VALUE = 50;
    private static final DnsAnswer TOO_MANY = new DnsAnswer.CouldNotTell("too many queries are waiting");

    private record Question(String name, RecordType type) {}

    private final Dns network;
    private final QuerySlots slots;
    private final Cache<Question, DnsAnswer> answers;
    private final Map<Question, CompletableFuture<DnsAnswer>> inFlight = new ConcurrentHashMap<>();

    AnswerCache(Dns network, DnsPurpose purpose, LongSupplier nanoTime) {
        this.network = network;
        this.slots = new QuerySlots(purpose.maxInFlight());
        this.answers = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(nanoTime::getAsLong)
                .maximumWeight(purpose.cacheBytes())
                .weigher(AnswerCache::bytes)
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

    CompletableFuture<DnsAnswer> lookup(String name, RecordType type, @Nullable InetAddress client) {
        Question question = new Question(name, type);
        DnsAnswer known = answers.getIfPresent(question);
        if (known != null) {
            return completedFuture(known);
        }
        CompletableFuture<DnsAnswer> awaited = inFlight.get(question);
        // A copy, so that one caller's deadline cannot end the wait of the others.
        return (awaited != null ? awaited : send(question, client)).copy();
    }

    private CompletableFuture<DnsAnswer> send(Question question, @Nullable InetAddress client) {
        if (!slots.take(client)) {
            return completedFuture(TOO_MANY);
        }
        CompletableFuture<DnsAnswer> ours = new CompletableFuture<>();
        CompletableFuture<DnsAnswer> earlier = inFlight.putIfAbsent(question, ours);
        if (earlier != null) {
            slots.giveBack(client);
            return earlier;
        }
        network.lookup(question.name(), question.type()).thenAccept(answer -> {
            if (!answer.ttl().isZero()) {
                answers.put(question, answer);
            }
            inFlight.remove(question);
            slots.giveBack(client);
            ours.complete(answer);
        });
        return ours;
    }
}
