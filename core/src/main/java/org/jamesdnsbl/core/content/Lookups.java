package org.jamesdnsbl.core.content;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jamesdnsbl.core.lists.ListLookup;
import org.jamesdnsbl.core.lists.Listing;

/** The look-ups of one message under one {@link ContentSettings}: each is sent once, and there is a bound on them. */
final class Lookups {
    /** Repeats count too, since each holds memory while it waits. Beyond this, the answer is "could not tell". */
    static final int MAX_LOOKUPS = 20_000;

    private static final DnsAnswer NOT_ASKED = new DnsAnswer.CouldNotTell("not asked");

    private record Query(String name, RecordType type) {}

    private record ListQuery(ListEntry entry, String subject) {}

    private final Dns dns;
    private final ListLookup lists;
    private final Verdict verdict;
    private final LookupBudget budget;
    private final String share;
    private final AtomicInteger count = new AtomicInteger();
    private final Map<Query, CompletableFuture<DnsAnswer>> answers = new ConcurrentHashMap<>();
    private final Map<ListQuery, CompletableFuture<Listing>> listings = new ConcurrentHashMap<>();

    Lookups(Dns dns, ListLookup lists, Verdict verdict, LookupBudget budget, String share) {
        this.dns = dns;
        this.lists = lists;
        this.verdict = verdict;
        this.budget = budget;
        this.share = share;
    }

    CompletableFuture<DnsAnswer> lookup(String name, RecordType type) {
        return isSpent()
                ? completedFuture(NOT_ASKED)
                : answers.computeIfAbsent(
                        new Query(name, type), query -> counted(() -> dns.lookup(name, type), NOT_ASKED));
    }

    CompletableFuture<Listing> ask(ListEntry entry, String subject) {
        return isSpent()
                ? completedFuture(Listing.COULD_NOT_TELL)
                : listings.computeIfAbsent(
                        new ListQuery(entry, subject),
                        query -> counted(() -> lists.ask(entry, subject), Listing.COULD_NOT_TELL));
    }

    private boolean isSpent() {
        return verdict.isClosed() || count.incrementAndGet() > MAX_LOOKUPS;
    }

    private <T> CompletableFuture<T> counted(Supplier<CompletableFuture<T>> question, T withoutRoom) {
        if (!budget.take(share)) {
            return completedFuture(withoutRoom);
        }
        return question.get().whenComplete((value, fault) -> budget.giveBack(share));
    }
}
