package org.jamesdnsbl.core.content;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jamesdnsbl.core.content.ContentResult.Kind;
import org.jamesdnsbl.core.content.ContentResult.Refusal;
import org.jamesdnsbl.core.content.mime.MimeReader;
import org.jamesdnsbl.core.content.mime.ScanLimitException;
import org.jamesdnsbl.core.content.spamd.Spamd;
import org.jamesdnsbl.core.content.text.Findings;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.lists.ListLookup;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Threads;

/** Runs the content checks of a message for any number of settings. Thread-safe, and never blocks its caller. */
public final class ContentChecker implements AutoCloseable {
    /** Larger messages have threads of their own, so that ordinary mail never waits behind them. */
    private static final long LARGE_MESSAGE_BYTES = 1 << 20;

    private static final int MAX_WAITING_MESSAGES = 20_000;

    /** While so many look-ups await their answers, further messages are put off, which bounds their memory. */
    private static final int MAX_UNANSWERED_LOOKUPS = 40_000;

    private final Dns dns;
    private final ListLookup lists;
    private final Duration deadline;
    private final Spamd spamd;
    private final ExecutorService ordinaryScans = pool("scan");
    private final ExecutorService largeScans = pool("scan-large");
    private final AtomicInteger unansweredLookups = new AtomicInteger();

    public ContentChecker(Settings settings, Dns dns, ListLookup lists) {
        this.dns = dns;
        this.lists = lists;
        this.deadline = settings.get(Setting.CONTENT_TIMEOUT);
        this.spamd = new Spamd(settings, dns);
    }

    /**
     * One result for each of the settings, in their order, from one pass over the message. Fails only on a fault of
     * ours, such as an unreadable message or too much work in hand. The future may complete on a network thread.
     */
    public CompletableFuture<List<ContentResult>> check(MessageBytes message, List<ContentSettings> settings) {
        if (settings.isEmpty()) {
            return completedFuture(List.of());
        }
        try {
            Executor scans = message.size() > LARGE_MESSAGE_BYTES ? largeScans : ordinaryScans;
            return CompletableFuture.supplyAsync(() -> scanAndJudge(message, settings), scans)
                    .thenCompose(Function.identity());
        } catch (RejectedExecutionException busy) {
            return CompletableFuture.failedFuture(busy);
        }
    }

    @Override
    public void close() {
        ordinaryScans.shutdown();
        largeScans.shutdown();
        spamd.close();
    }

    private CompletableFuture<List<ContentResult>> scanAndJudge(MessageBytes message, List<ContentSettings> settings) {
        // By identity: recipients of one context share an instance, and equality would compare long lists.
        IdentityHashMap<ContentSettings, Tally> tallies = new IdentityHashMap<>();
        settings.forEach(each -> tallies.computeIfAbsent(each, Tally::forVerdict));
        try (InputStream in = message.open()) {
            MimeReader.read(in, Findings.toAll(List.copyOf(tallies.values())));
        } catch (ScanLimitException limit) {
            Refusal refusal = new Refusal(Kind.SCAN_LIMIT, requireNonNull(limit.getMessage()), null, null);
            return completedFuture(Collections.nCopies(settings.size(), new ContentResult(refusal)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (unansweredLookups.get() >= MAX_UNANSWERED_LOOKUPS
                && settings.stream().anyMatch(ContentChecker::asksLists)) {
            throw new RejectedExecutionException(MAX_UNANSWERED_LOOKUPS + " content look-ups are waiting for DNS");
        }
        boolean wantsScore = tallies.values().stream()
                .anyMatch(tally -> tally.settings().spamLimit() != null
                        && tally.beyondLimit().isEmpty());
        CompletableFuture<OptionalDouble> score =
                wantsScore ? spamd.score(message) : completedFuture(OptionalDouble.empty());
        IdentityHashMap<ContentSettings, CompletableFuture<ContentResult>> results = new IdentityHashMap<>();
        tallies.forEach((each, tally) -> results.put(each, judge(tally, score)));
        return CompletableFuture.allOf(results.values().toArray(CompletableFuture<?>[]::new))
                // Hangs up on a spamd whose answer nobody needs any more.
                .whenComplete((done, fault) -> score.complete(OptionalDouble.empty()))
                .thenApply(done -> settings.stream()
                        .map(each -> requireNonNull(results.get(each)).join())
                        .toList());
    }

    private CompletableFuture<ContentResult> judge(Tally tally, CompletableFuture<OptionalDouble> score) {
        Optional<Refusal> beyondLimit = tally.beyondLimit();
        if (beyondLimit.isPresent()) {
            return completedFuture(new ContentResult(beyondLimit.get()));
        }
        Verdict verdict = new Verdict();
        CompletableFuture<Void> checks =
                new HostChecks(tally, new Lookups(dns, lists, verdict, unansweredLookups), verdict).start();
        ContentSettings.Limit spamLimit = tally.settings().spamLimit();
        if (spamLimit != null) {
            checks = CompletableFuture.allOf(checks, score.thenAccept(known -> judgeScore(known, spamLimit, verdict)));
        }
        return verdict.resultOf(checks, deadline);
    }

    private static void judgeScore(OptionalDouble score, ContentSettings.Limit limit, Verdict verdict) {
        if (score.isPresent() && score.getAsDouble() > limit.max()) {
            String message = "Mail rejected as spam: its SpamAssassin score of " + score.getAsDouble() + " is above "
                    + limit.max();
            verdict.refuse(
                    new Verdict.Rank(Kind.SPAMASSASSIN, 0, 0),
                    new Refusal(Kind.SPAMASSASSIN, message, null, limit.position()));
        }
    }

    private static boolean asksLists(ContentSettings settings) {
        return !settings.filters().isEmpty() || !settings.uribls().isEmpty();
    }

    private static ExecutorService pool(String name) {
        return Threads.pool(name, Runtime.getRuntime().availableProcessors(), MAX_WAITING_MESSAGES);
    }
}
