package org.jamesdnsbl.core.verify;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Suppliers;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.smtp.SmtpConnection;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.tls.TlsRule;
import org.jamesdnsbl.core.verify.RecentAnswers.Pair;
import org.jamesdnsbl.core.verify.Verification.Answer;

/** The call-ahead. */
public final class Verifier implements AutoCloseable {
    /** Long enough for a Redis that hangs to be given up, and the local store to be read. */
    private static final Duration MAX_RECALL = Duration.ofSeconds(3);

    /** An answer waits this long at most for its lesson to be stored. */
    private static final Duration MAX_LEARN = Duration.ofMillis(250);

    /** A customer whose TLS rule the host cannot meet must not have it left alone for the others. */
    private record PoolKey(Endpoint host, TlsRule tls) {}

    private final SmtpClient client;
    private final RecipientMemory memory;
    private final Settings settings;
    private final Clock clock;
    private final Supplier<RecentAnswers> recent;
    private final ScheduledExecutorService loop = Threads.timer("verify");
    private final Map<PoolKey, PrimaryPool> pools = new ConcurrentHashMap<>();
    private final Map<Pair, CompletableFuture<Verification>> underWay = new ConcurrentHashMap<>();

    public Verifier(SmtpClient client, RecipientMemory memory, Settings settings, Clock clock) {
        this.client = client;
        this.memory = memory;
        this.settings = settings;
        this.clock = clock;
        this.recent = Suppliers.memoize(() -> new RecentAnswers(memory, clock));
    }

    /** Never blocks and never fails. The caller skips a rule that names our own host. */
    public CompletableFuture<Verification> verify(VerifyRule rule, Address sender, Address recipient) {
        return verify(rule, sender, recipient, recipient.domain());
    }

    /** @param share whose turns on the connections and part of the memory the probe uses: the recipient's customer */
    public CompletableFuture<Verification> verify(VerifyRule rule, Address sender, Address recipient, String share) {
        Pair pair = new Pair(rule.host(), sender, recipient);
        return recent.get()
                .upToDate()
                .thenCompose(ready -> recently(pair).orElseGet(() -> askOnce(pair, rule.tls(), share)))
                .exceptionally(failure -> new Verification(Answer.COULD_NOT_TELL, Failures.describe(failure)));
    }

    private Optional<CompletableFuture<Verification>> recently(Pair pair) {
        return recent.get().get(pair).map(answer -> {
            String verb = answer == Answer.KNOWN ? " accepted" : " refused";
            return completedFuture(new Verification(answer, pair.host() + verb + " this pair a moment ago"));
        });
    }

    private CompletableFuture<Verification> askOnce(Pair pair, TlsRule tls, String share) {
        CompletableFuture<Verification> ours = new CompletableFuture<>();
        CompletableFuture<Verification> earlier = underWay.putIfAbsent(pair, ours);
        if (earlier != null) {
            return earlier;
        }
        // An equal probe may have ended since the caller looked.
        completedFuture(pair)
                .thenCompose(same -> recently(pair).orElseGet(() -> ask(pair, tls, share)))
                .whenComplete((verification, failure) -> {
                    underWay.remove(pair);
                    if (failure == null) {
                        ours.complete(verification);
                    } else {
                        ours.completeExceptionally(failure);
                    }
                });
        return ours;
    }

    private CompletableFuture<Verification> ask(Pair pair, TlsRule tls, String share) {
        if (!SmtpConnection.isOneLine(pair.sender().text() + pair.recipient().text())) {
            return recall(pair, "an address with a line break cannot be offered to " + pair.host());
        }
        return pools.computeIfAbsent(
                        new PoolKey(pair.host(), tls),
                        key -> new PrimaryPool(key.host(), tls, client, settings, clock, loop))
                .offer(share, pair.sender(), pair.recipient())
                .thenCompose(result -> {
                    String detail = Printable.line(pair.host() + " " + result.detail());
                    return switch (result.meaning()) {
                        case ACCEPTED -> remember(pair, share, result, new Verification(Answer.KNOWN, detail));
                        case MAILBOX_FULL ->
                            remember(pair, share, result, new Verification(Answer.MAILBOX_FULL, detail));
                        case NO_MAILBOX, PERHAPS_NO_MAILBOX, SENDER_REFUSED, MESSAGE_REFUSED ->
                            remember(pair, share, result, new Verification(Answer.UNKNOWN, detail));
                        case ABOUT_US -> completedFuture(new Verification(Answer.ABOUT_US, detail));
                        case LATER, TOO_MANY_RECIPIENTS, LOGIN_REQUIRED -> recall(pair, detail);
                    };
                });
    }

    /** The primary's word stands even if it cannot be stored. */
    private CompletableFuture<Verification> remember(
            Pair pair, String share, ProbeResult result, Verification verification) {
        if (verification.answer() != Answer.MAILBOX_FULL) {
            recent.get().put(pair, verification.answer());
        }
        return memory.learn(result.meaning(), pair.sender(), pair.recipient(), share)
                .handle((stored, reportedByTheStore) -> verification)
                .completeOnTimeout(verification, MAX_LEARN.toMillis(), TimeUnit.MILLISECONDS);
    }

    private CompletableFuture<Verification> recall(Pair pair, String why) {
        Verification nothing = new Verification(Answer.COULD_NOT_TELL, why);
        return memory.recall(pair.recipient())
                .thenApply(found -> found.map(recollection -> switch (recollection.status()) {
                            case KNOWN -> remembered(Answer.REMEMBERED_KNOWN, why + "; it accepted", recollection);
                            case UNKNOWN -> remembered(Answer.REMEMBERED_UNKNOWN, why + "; it refused", recollection);
                            case DOUBTED -> nothing;
                        })
                        .orElse(nothing))
                .exceptionally(
                        failure -> new Verification(Answer.COULD_NOT_TELL, why + "; " + Failures.describe(failure)))
                .completeOnTimeout(nothing, MAX_RECALL.toMillis(), TimeUnit.MILLISECONDS);
    }

    private static Verification remembered(Answer answer, String story, Recollection recollection) {
        return new Verification(answer, story + " the recipient at " + Instant.ofEpochSecond(recollection.at() / 1000));
    }

    /** Probes under way end as "could not tell". The connections are the client's to close. */
    @Override
    public void close() {
        loop.shutdownNow();
        underWay.values()
                .forEach(probe -> probe.complete(new Verification(Answer.COULD_NOT_TELL, "we are shutting down")));
    }
}
