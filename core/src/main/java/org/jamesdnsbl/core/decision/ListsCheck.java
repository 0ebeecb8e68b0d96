package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.lists.DnsLists;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jamesdnsbl.core.lists.ListLookup;
import org.jamesdnsbl.core.lists.Listing;
import org.jamesdnsbl.core.support.Position;
import org.jspecify.annotations.Nullable;

/** Asks all of a context's lists at once, and judges them in the order written. */
record ListsCheck(DnsLists lists) implements Check {
    private static final Finding NO_LISTS = Finding.of(Step.LISTS, Reason.SKIPPED, "no lists");

    @Override
    public CompletableFuture<Finding> run(Assessment assessment) {
        List<ListEntry> entries = assessment.context().lists();
        InetAddress client = assessment.envelope().client();
        if (entries.isEmpty()) {
            return completedFuture(NO_LISTS);
        } else if (client == null) {
            String names = entries.stream().map(entry -> entry.zone().label()).collect(Collectors.joining(", "));
            return completedFuture(Finding.of(
                    Step.LISTS,
                    Reason.SKIPPED,
                    "no client to ask about: " + names,
                    entries.get(0).position()));
        }
        return new Walk(assessment, entries, client).from(0).thenApply(finding -> finding.under(assessment.context()));
    }

    private final class Walk {
        private final Assessment assessment;
        private final List<ListEntry> entries;
        private final InetAddress client;
        private final List<CompletableFuture<Listing>> answers = new ArrayList<>();
        private final List<String> hits = new ArrayList<>();
        private final List<String> warnings = new ArrayList<>();
        private final List<String> silent = new ArrayList<>();
        private @Nullable Position firstWarning;

        Walk(Assessment assessment, List<ListEntry> entries, InetAddress client) {
            this.assessment = assessment;
            this.entries = entries;
            this.client = client;
            String subject = ListLookup.reversed(client);
            entries.forEach(entry -> answers.add(lists.ask(entry, subject)));
        }

        /** A list after the one that decides is not waited for. */
        CompletableFuture<Finding> from(int start) {
            int index = start;
            while (index < entries.size() && answers.get(index).getNow(Listing.LISTED) == Listing.NOT_LISTED) {
                index++;
            }
            if (index == entries.size()) {
                return completedFuture(end());
            }
            ListEntry entry = entries.get(index);
            int next = index + 1;
            return answers.get(index).thenCompose(listing -> {
                if (listing == Listing.COULD_NOT_TELL) {
                    silent.add(entry.zone().label());
                }
                return listing == Listing.LISTED ? hit(entry, next) : from(next);
            });
        }

        private CompletableFuture<Finding> hit(ListEntry entry, int next) {
            hits.add(entry.zone().label());
            if (entry.action() == ListEntry.Action.ACCEPT) {
                return completedFuture(finding(Reason.LIST_ACCEPT, "accepted by " + entry.zone(), entry.position()));
            }
            return lists.message(entry, client).thenCompose(message -> {
                boolean rejects = entry.action() == ListEntry.Action.REJECT;
                if (rejects && !assessment.context().isExcepted(assessment.recipient())) {
                    return completedFuture(finding(Reason.LISTED, message, entry.position()));
                }
                warnings.add(message);
                firstWarning = firstWarning == null ? entry.position() : firstWarning;
                return rejects ? completedFuture(end()) : from(next);
            });
        }

        private Finding end() {
            if (!warnings.isEmpty()) {
                return finding(Reason.LIST_WARNING, warnings.get(0), firstWarning);
            }
            String doubt = silent.isEmpty() ? "" : "; could not tell: " + String.join(", ", silent);
            return finding(Reason.OK, "not listed" + doubt, entries.get(0).position());
        }

        private Finding finding(Reason reason, String detail, @Nullable Position position) {
            return Finding.of(Step.LISTS, reason, detail, position).withHits(hits, warnings);
        }
    }
}
