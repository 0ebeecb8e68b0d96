package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.context.ClientListing;
import org.jamesdnsbl.core.lists.DnsLists;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jamesdnsbl.core.lists.Listing;
import org.jamesdnsbl.core.support.Position;
import org.jspecify.annotations.Nullable;

/** Looks in {@code client_list}; else asks all of a context's DNS lists at once, and judges them in the order written. */
record ListsCheck(DnsLists lists) implements Check {
    private static final String CLIENT_LIST = "client_list";
    private static final Finding NO_LISTS = Finding.of(Step.LISTS, Reason.SKIPPED, "no lists");

    @Override
    public CompletableFuture<Finding> run(Assessment assessment) {
        List<ListEntry> entries = assessment.context().lists();
        InetAddress client = assessment.envelope().client();
        ClientListing own = client == null
                ? null
                : assessment.context().clientListing(client).orElse(null);
        if (client != null && own != null) {
            return completedFuture(byClientList(assessment, client, own).under(assessment.context()));
        } else if (entries.isEmpty()) {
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

    private static Finding byClientList(Assessment assessment, InetAddress client, ClientListing listing) {
        List<String> hit = List.of(CLIENT_LIST);
        if (listing.accepts()) {
            return Finding.of(
                            Step.LISTS,
                            Reason.LIST_ACCEPT,
                            "accepted by client_list, as " + listing.network(),
                            listing.position())
                    .withHits(hit, List.of());
        }
        String message = "mail from " + InetAddresses.toAddrString(client) + " is not wanted here";
        return assessment.context().isExcepted(assessment.recipient())
                ? Finding.of(Step.LISTS, Reason.LIST_WARNING, message, listing.position())
                        .withHits(hit, List.of(message))
                : Finding.of(Step.LISTS, Reason.LISTED, message, listing.position())
                        .withHits(hit, List.of());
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
        private boolean allowListSilent;

        Walk(Assessment assessment, List<ListEntry> entries, InetAddress client) {
            this.assessment = assessment;
            this.entries = entries;
            this.client = client;

            entries.forEach(entry -> answers.add(lists.askAboutClient(entry, client)));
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
                allowListSilent |= lists.mightHaveAccepted(entry, listing);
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
                    Finding listed = finding(Reason.LISTED, message, entry.position());
                    return completedFuture(
                            allowListSilent ? listed.inDoubt("whether an allow list has the client") : listed);
                }
                warnings.add(message);
                firstWarning = firstWarning == null ? entry.position() : firstWarning;
                return rejects ? completedFuture(end()) : from(next);
            });
        }

        private Finding end() {
            if (!warnings.isEmpty()) {
                return finding(
                        allowListSilent ? Reason.ALLOW_LIST_IN_DOUBT : Reason.LIST_WARNING,
                        warnings.get(0),
                        firstWarning);
            }
            String doubt = silent.isEmpty() ? "" : "; could not tell: " + String.join(", ", silent);
            return finding(
                    allowListSilent ? Reason.ALLOW_LIST_IN_DOUBT : Reason.OK,
                    "not listed" + doubt,
                    entries.get(0).position());
        }

        private Finding finding(Reason reason, String detail, @Nullable Position position) {
            return Finding.of(Step.LISTS, reason, detail, position).withHits(hits, warnings);
        }
    }
}
