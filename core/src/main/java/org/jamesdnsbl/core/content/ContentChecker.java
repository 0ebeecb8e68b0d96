package org.jamesdnsbl.core.content;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import org.jamesdnsbl.core.content.ContentResult.Kind;
import org.jamesdnsbl.core.content.ContentResult.Refusal;
import org.jamesdnsbl.core.content.mime.MimeReader;
import org.jamesdnsbl.core.content.mime.ScanLimitException;
import org.jamesdnsbl.core.content.spamd.Rspamd;
import org.jamesdnsbl.core.content.spamd.Spamd;
import org.jamesdnsbl.core.content.text.Findings;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsPurpose;
import org.jamesdnsbl.core.lists.ListLookup;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jspecify.annotations.Nullable;

/** Runs the content checks of a message for any number of settings. Thread-safe, and never blocks its caller. */
public final class ContentChecker implements AutoCloseable {
    /** Larger messages have threads of their own, so that ordinary mail never waits behind them. */
    private static final long LARGE_MESSAGE_BYTES = 1 << 20;

    private static final int MAX_WAITING_MESSAGES = 20_000;

    /** As many as the DNS client keeps for content. */
    private static final int MAX_UNANSWERED_LOOKUPS = 20_000;

    private final Dns dns;
    private final ListLookup lists;
    private final Duration deadline;
    private final Spamd spamd;
    private final Rspamd rspamd;
    private final ScanThreads ordinaryScans = threads("scan");
    private final ScanThreads largeScans = threads("scan-large");
    private final LookupBudget budget = new LookupBudget(MAX_UNANSWERED_LOOKUPS);

    public ContentChecker(Settings settings, Dns dns, ListLookup lists) {
        this.dns = dns.share(DnsPurpose.CONTENT, null);
        this.lists = lists;
        this.deadline = settings.get(Setting.CONTENT_TIMEOUT);
        this.spamd = new Spamd(settings, dns);
        this.rspamd = new Rspamd(settings, dns);
    }

    /**
     * One result for each of the settings, in their order, from one pass over the message. Fails only on a fault of
     * ours, such as an unreadable message or too much work in hand. The future may complete on a network thread.
     */
    public CompletableFuture<List<ContentResult>> check(MessageBytes message, List<ContentSettings> settings) {
        return check(message, settings, Provenance.UNKNOWN);
    }

    /** As above, for a message whose client and envelope are known. */
    public CompletableFuture<List<ContentResult>> check(
            MessageBytes message, List<ContentSettings> settings, Provenance provenance) {
        if (settings.isEmpty()) {
            return completedFuture(List.of());
        }
        ScanThreads scans = message.size() > LARGE_MESSAGE_BYTES ? largeScans : ordinaryScans;
        return scans.submit(provenance.share(), () -> scanAndJudge(message, settings, provenance))
                .thenCompose(Function.identity());
    }

    @Override
    public void close() {
        ordinaryScans.close();
        largeScans.close();
        spamd.close();
        rspamd.close();
    }

    private CompletableFuture<List<ContentResult>> scanAndJudge(
            MessageBytes message, List<ContentSettings> settings, Provenance from) {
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
        if (!budget.admitsMessage(from.share()) && tallies.values().stream().anyMatch(ContentChecker::asksLists)) {
            throw new RejectedExecutionException("too many look-ups for this customer's mail are waiting for DNS");
        }
        Scores scores = new Scores(
                isWanted(tallies.values(), ContentSettings::spamLimit)
                        ? spamd.score(message, from.sender())
                        : Scores.none(),
                isWanted(tallies.values(), ContentSettings::rspamdLimit)
                        ? rspamd.score(
                                message,
                                from.client(),
                                from.clientName(),
                                from.helo(),
                                from.sender(),
                                from.recipients())
                        : Scores.none());
        IdentityHashMap<ContentSettings, CompletableFuture<ContentResult>> results = new IdentityHashMap<>();
        tallies.forEach((each, tally) -> results.put(each, judge(tally, scores, from.share())));
        return CompletableFuture.allOf(results.values().toArray(CompletableFuture<?>[]::new))
                .whenComplete((done, fault) -> scores.hangUp())
                .thenApply(done -> settings.stream()
                        .map(each -> requireNonNull(results.get(each)).join())
                        .toList());
    }

    private CompletableFuture<ContentResult> judge(Tally tally, Scores scores, String share) {
        Optional<Refusal> beyondLimit = tally.beyondLimit();
        if (beyondLimit.isPresent()) {
            return completedFuture(new ContentResult(beyondLimit.get()));
        }
        Verdict verdict = new Verdict();
        CompletableFuture<Void> hosts =
                new HostChecks(tally, new Lookups(dns, lists, verdict, budget, share), verdict).start();
        return verdict.resultOf(CompletableFuture.allOf(hosts, scores.judge(tally.settings(), verdict)), deadline);
    }

    private static boolean isWanted(
            Collection<Tally> tallies, Function<ContentSettings, ContentSettings.@Nullable Limit> limit) {
        return tallies.stream()
                .anyMatch(tally -> limit.apply(tally.settings()) != null
                        && tally.beyondLimit().isEmpty());
    }

    private static boolean asksLists(Tally tally) {
        ContentSettings settings = tally.settings();
        return !(settings.filters().isEmpty() && settings.uribls().isEmpty())
                && !tally.hosts().isEmpty();
    }

    private static ScanThreads threads(String name) {
        return new ScanThreads(name, Runtime.getRuntime().availableProcessors(), MAX_WAITING_MESSAGES);
    }
}
