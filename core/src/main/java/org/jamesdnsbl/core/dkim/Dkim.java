package org.jamesdnsbl.core.dkim;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import org.jamesdnsbl.core.dkim.DkimVerdict.Result;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.DnsPurpose;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;

/** Verifies the signatures of messages. Thread-safe. */
public final class Dkim implements AutoCloseable {
    // Up to both of these, handing a message to another thread would cost about as much as the work.
    private static final int MAX_INLINE_BYTES = 64 << 10;
    private static final int MAX_INLINE_SIGNATURES = 2;

    /** Larger messages have threads of their own, so that they keep no small one waiting. */
    private static final int SMALL_BYTES = 1 << 20;

    private static final int THREADS = 2;
    private static final int MAX_WAITING = 10_000;
    private static final int MAX_KEY_RECORDS = 3;
    private static final int MAX_CACHED_CHARACTERS = 1 << 20;

    private final Dns dns;
    private final Clock clock;
    private final ExecutorService small = Threads.pool("dkim", THREADS, MAX_WAITING);
    private final ExecutorService large = Threads.pool("dkim-large", THREADS, MAX_WAITING);
    private final Cache<String, DkimKey> keys = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CACHED_CHARACTERS)
            .weigher((String record, DkimKey key) -> 100 + record.length())
            .build();

    public Dkim(Dns dns, Clock clock) {
        this.dns = dns;
        this.clock = clock;
    }

    /**
     * Never blocks. Whatever the message or DNS holds is a result.
     *
     * @param client who sent it, and whose share of DNS the keys count against
     * @return fails only if the message cannot be read, or too many are waiting
     */
    public CompletableFuture<DkimReport> verify(MessageBytes message, @Nullable InetAddress client) {
        boolean inline =
                message.size() <= MAX_INLINE_BYTES && message.inMemory().isPresent();
        Executor reader = inline ? Runnable::run : message.size() <= SMALL_BYTES ? small : large;
        try {
            return CompletableFuture.supplyAsync(() -> read(message), reader)
                    .thenCompose(claims -> judge(claims, dns.share(DnsPurpose.SENDER, client)));
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    private Claims read(MessageBytes message) {
        try {
            return Claims.read(message, clock.instant().getEpochSecond());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private CompletableFuture<DkimReport> judge(Claims found, Dns share) {
        List<CompletableFuture<DkimVerdict>> verdicts = new ArrayList<>();
        int inline = 0;
        for (Claim claim : found.claims()) {
            if (claim instanceof Claim.Open open) {
                CompletableFuture<DnsAnswer> key = share.lookup(open.signature().keyName(), RecordType.TXT);
                // The JDK's Ed25519 takes ten times as long as RSA.
                boolean cheap = key.isDone() && !open.signature().isEd25519() && ++inline <= MAX_INLINE_SIGNATURES;
                verdicts.add(key.thenApplyAsync(answer -> judge(open, answer), cheap ? Runnable::run : small));
            } else if (claim instanceof Claim.Judged judged) {
                verdicts.add(completedFuture(judged.verdict()));
            }
        }
        return CompletableFuture.allOf(verdicts.toArray(CompletableFuture[]::new))
                .thenApply(done -> new DkimReport(
                        verdicts.stream().map(CompletableFuture::join).toList(), found.fromFields()));
    }

    private DkimVerdict judge(Claim.Open claim, DnsAnswer answer) {
        DkimSignature signature = claim.signature();
        if (answer instanceof DnsAnswer.CouldNotTell) {
            return signature.verdict(Result.TEMPERROR, "DNS could not tell the key");
        }
        DkimVerdict best = signature.verdict(Result.PERMERROR, "there is no key");
        List<String> records = answer.values();
        for (int i = 0; i < Math.min(records.size(), MAX_KEY_RECORDS) && best.result() != Result.PASS; i++) {
            try {
                best = claim.judge(key(records.get(i)));
            } catch (UnusableException e) {
                if (best.result() == Result.PERMERROR) {
                    best = signature.verdict(Result.PERMERROR, String.valueOf(e.getMessage()));
                }
            }
        }
        return best;
    }

    private DkimKey key(String record) throws UnusableException {
        DkimKey key = keys.getIfPresent(record);
        if (key == null) {
            key = new DkimKey(record);
            keys.put(record, key);
        }
        return key;
    }

    @Override
    public void close() {
        small.shutdown();
        large.shutdown();
    }
}
