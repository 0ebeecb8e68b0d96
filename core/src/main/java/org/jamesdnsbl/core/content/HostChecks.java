package org.jamesdnsbl.core.content;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jamesdnsbl.core.content.ContentResult.Kind;
import org.jamesdnsbl.core.content.ContentResult.Refusal;
import org.jamesdnsbl.core.content.hosts.HostNames;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jamesdnsbl.core.lists.ListLookup;
import org.jamesdnsbl.core.lists.Listing;
import org.jamesdnsbl.core.support.Printable;

/**
 * Runs {@code uribl} and {@code filter} on a tally's hosts. Every answer leads to its next question at once, and every
 * hit goes straight to the verdict, so a slow look-up holds up no other.
 */
final class HostChecks {
    /** Name servers are looked for at the registered domain and this many labels below it. */
    private static final int MAX_ZONE_DEPTH = 10;

    private static final String DEFAULT_MESSAGE = "Mail containing %s rejected: %s is listed";

    private final Tally tally;
    private final Lookups lookups;
    private final Verdict verdict;

    HostChecks(Tally tally, Lookups lookups, Verdict verdict) {
        this.tally = tally;
        this.lookups = lookups;
        this.verdict = verdict;
    }

    /** Completes when every question has been answered. */
    CompletableFuture<Void> start() {
        // URI lists go first, so that hosts with hundreds of addresses cannot spend their look-ups.
        List<String> domains = tally.settings().uribls().isEmpty() ? List.of() : tally.domains();
        List<String> hosts = tally.settings().filters().isEmpty() ? List.of() : tally.hosts();
        return CompletableFuture.allOf(
                each(domains.size(), i -> uribl(domains.get(i), i)), each(hosts.size(), i -> filter(hosts.get(i), i)));
    }

    private CompletableFuture<Void> uribl(String domain, int place) {
        if (domain.startsWith("[")) {
            return completedFuture(null);
        }
        String name = HostNames.isLiteral(domain) ? ListLookup.reversed(HostNames.address(domain)) : domain;
        return ask(Kind.URIBL, name, place, name, name);
    }

    private CompletableFuture<Void> filter(String host, int place) {
        if (HostNames.isLiteral(host)) {
            return filterAddress(HostNames.address(host), host, place);
        }
        return CompletableFuture.allOf(
                filterAddressesOf(host, host, place),
                nameServers(host)
                        .thenCompose(
                                servers -> each(servers.size(), i -> filterAddressesOf(servers.get(i), host, place))));
    }

    /** @param name the host, or one of its name servers */
    private CompletableFuture<Void> filterAddressesOf(String name, String host, int place) {
        Function<DnsAnswer, CompletableFuture<Void>> check = answer -> each(
                answer.values().size(),
                i -> filterAddress(InetAddresses.forString(answer.values().get(i)), host, place));
        return CompletableFuture.allOf(
                lookups.lookup(name, RecordType.A).thenCompose(check),
                lookups.lookup(name, RecordType.AAAA).thenCompose(check));
    }

    private CompletableFuture<Void> filterAddress(InetAddress address, String host, int place) {
        return ask(Kind.FILTER, ListLookup.reversed(address), place, host, InetAddresses.toAddrString(address));
    }

    /**
     * Those of the nearest enclosing zone. All levels are asked at once; where one could not tell, the zones above it
     * may belong to somebody else, and do not count.
     */
    private CompletableFuture<List<String>> nameServers(String host) {
        String domain = requireNonNull(tally.domainOf(host));
        int start = host.length() - domain.length();
        CompletableFuture<List<String>> nearest = completedFuture(List.of());
        for (int depth = 0; depth <= MAX_ZONE_DEPTH; depth++) {
            CompletableFuture<List<String>> above = nearest;
            nearest = lookups.lookup(host.substring(start), RecordType.NS)
                    .thenCompose(
                            answer -> answer instanceof DnsAnswer.Absent ? above : completedFuture(answer.values()));
            if (start == 0) {
                break;
            }
            start = host.lastIndexOf('.', start - 2) + 1;
        }
        return nearest.thenApply(servers -> servers.stream()
                .filter(server -> !server.isEmpty() && !tally.isIgnored(server))
                .toList());
    }

    /** Asks each list of this kind about the subject. The two words fill the list's message. */
    private CompletableFuture<Void> ask(Kind kind, String subject, int place, String first, String second) {
        List<ListEntry> entries = kind == Kind.URIBL
                ? tally.settings().uribls()
                : tally.settings().filters();
        return each(
                entries.size(),
                i -> lookups.ask(entries.get(i), subject).thenAccept(listing -> {
                    if (listing == Listing.LISTED) {
                        ListEntry entry = entries.get(i);
                        String message = Printable.fill(
                                Objects.requireNonNullElse(entry.message(), DEFAULT_MESSAGE), first, second);
                        verdict.refuse(
                                new Verdict.Rank(kind, i, place),
                                new Refusal(kind, message, entry.zone().label(), entry.position()));
                    }
                }));
    }

    private static CompletableFuture<Void> each(int count, IntFunction<CompletableFuture<Void>> start) {
        CompletableFuture<?>[] started = new CompletableFuture<?>[count];
        Arrays.setAll(started, start);
        return CompletableFuture.allOf(started);
    }
}
