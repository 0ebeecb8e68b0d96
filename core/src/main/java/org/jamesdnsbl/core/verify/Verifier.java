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
import org.jamesdnsbl.core.verify.RecentAnswers.Pair;
import org.jamesdnsbl.core.verify.Verification.Answer;

/** The call-ahead. */
public final class Verifier implements AutoCloseable {
    /** Long enough for a Redis that hangs to be given up, and the local store to be read. */
    private static final Duration MAX_RECALL = Duration.ofSeconds(3);

    /** An answer waits this long at most for its lesson to be stored. */
    private static final Duration MAX_LEARN = Duration.ofMillis(250);

    private final SmtpClient client;
    private final RecipientMemory memory;
    private final Settings settings;
    private final Clock clock;
    private final Supplier<RecentAnswers> recent;
    private final ScheduledExecutorService loop = Threads.timer("verify");
    private final Map<Endpoint, PrimaryPool> pools = new ConcurrentHashMap<>();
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
        Pair pair = new Pair(rule.host(), sender, recipient);
        return recent.get()
                .upToDate()
                .thenCompose(ready -> recently(pair).orElseGet(() -> askOnce(pair)))
                .exceptionally(failure -> new Verification(Answer.COULD_NOT_TELL, Failures.describe(failure)));
    }

    private Optional<CompletableFuture<Verification>> recently(Pair pair) {
        return recent.get().get(pair).map(answer -> {
            String verb = answer == Answer.KNOWN ? " accepted" : " refused";
            return completedFuture(new Verification(answer, pair.host() + verb + " this pair a moment ago"));
        });
    }

    private CompletableFuture<Verification> askOnce(Pair pair) {
        CompletableFuture<Verification> ours = new CompletableFuture<>();
        CompletableFuture<Verification> earlier = underWay.putIfAbsent(pair, ours);
        if (earlier != null) {
            return earlier;
        }
        // An equal probe may have ended since the caller looked.
        completedFuture(pair)
                .thenCompose(same -> recently(pair).orElseGet(() -> ask(pair)))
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

    private CompletableFuture<Verification> ask(Pair pair) {
        if (!SmtpConnection.isOneLine(pair.sender().text() + pair.recipient().text())) {
            return recall(pair, "an address with a line break cannot be offered to " + pair.host());
        }
        return pools.computeIfAbsent(pair.host(), host -> new PrimaryPool(host, client, settings, clock, loop))
                .offer(pair.sender(), pair.recipient())
                .thenCompose(outcome -> {
                    String detail = Printable.line(pair.host() + " " + outcome.detail());
                    return switch (outcome.kind()) {
                        case ACCEPTED -> remember(pair, outcome, new Verification(Answer.KNOWN, detail));
                        case NO_MAILBOX, BARE_REFUSAL, PAIR_REFUSED ->
                            remember(pair, outcome, new Verification(Answer.UNKNOWN, detail));
                        case ABOUT_US -> completedFuture(new Verification(Answer.ABOUT_US, detail));
                        case NO_ANSWER -> recall(pair, detail);
                    };
                });
    }

    /** The primary's word stands even if it cannot be stored. */
    private CompletableFuture<Verification> remember(Pair pair, Outcome outcome, Verification verification) {
        recent.get().put(pair, verification.answer());
        return memory.learn(outcome.kind(), pair.sender(), pair.recipient())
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
