package org.jamesdnsbl.core.verify;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.smtp.Deadline;

/** What the primaries said about each pair in the last minutes. {@code dnsbl verify forget} empties it. */
final class RecentAnswers {
    private static final int MAX_BYTES = 24 << 20;
    private static final int BYTES_PER_PAIR = 400;

    /** An address keeps its text in several forms. */
    private static final int BYTES_PER_CHARACTER = 4;

    private static final Duration ACCEPTED_FOR = Duration.ofMinutes(10);
    private static final Duration REFUSED_FOR = Duration.ofMinutes(1);

    /** The store is asked at most this often whether something was forgotten, and waited for no longer. */
    private static final Duration FORGET_CHECK = Duration.ofMillis(100);

    record Pair(Endpoint host, Address sender, Address recipient) {
        int bytes() {
            return BYTES_PER_PAIR
                    + BYTES_PER_CHARACTER
                            * (sender.text().length() + recipient.text().length());
        }
    }

    private record Entry(Verification.Answer answer, Lapse expires) {}

    private final Cache<Pair, Entry> answers = Caffeine.newBuilder()
            .maximumWeight(MAX_BYTES)
            .weigher((Pair pair, Entry entry) -> pair.bytes())
            .executor(Runnable::run)
            .build();
    private final RecipientMemory memory;
    private final Clock clock;
    private CompletableFuture<?> lastCheck = completedFuture(null);
    private Deadline nextCheck = Deadline.after(Duration.ZERO);
    private volatile long forgetMark;

    RecentAnswers(RecipientMemory memory, Clock clock) {
        this.memory = memory;
        this.clock = clock;
    }

    /** Completes, never exceptionally, once {@link #get} reflects what has been forgotten. */
    synchronized CompletableFuture<?> upToDate() {
        if (nextCheck.hasPassed()) {
            nextCheck = Deadline.after(FORGET_CHECK);
            lastCheck = memory.forgetMark()
                    .thenAccept(this::emptyIfChanged)
                    .exceptionally(reportedByTheStore -> null)
                    .completeOnTimeout(null, FORGET_CHECK.toMillis(), TimeUnit.MILLISECONDS);
        }
        return lastCheck;
    }

    private void emptyIfChanged(long mark) {
        if (mark != forgetMark) {
            forgetMark = mark;
            answers.invalidateAll();
        }
    }

    Optional<Verification.Answer> get(Pair pair) {
        return Optional.ofNullable(answers.getIfPresent(pair))
                .filter(entry -> !entry.expires().isOver(clock))
                .map(Entry::answer);
    }

    void put(Pair pair, Verification.Answer answer) {
        Duration lifetime = answer == Verification.Answer.KNOWN ? ACCEPTED_FOR : REFUSED_FOR;
        answers.put(pair, new Entry(answer, Lapse.after(lifetime, clock)));
    }
}
