package org.jamesdnsbl.core.lists;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.DnsPurpose;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.support.Printable;

/** Asks lists through DNS, and believes only those that pass their probes. */
public final class DnsLists implements ListLookup {
    /** How often {@link #probe} should be called. */
    public static final Duration PROBE_INTERVAL = Duration.ofMinutes(10);

    private static final int SHORTEST_ACCESS_KEY = 9;

    private final Dns dns;
    private final Dns forContent;
    private final Clock clock;
    private final Map<Zone, ZoneMonitor> monitors = new ConcurrentHashMap<>();

    public DnsLists(Dns dns, Clock clock) {
        this.dns = dns.share(DnsPurpose.CLIENT_LISTS, null);
        this.forContent = dns.share(DnsPurpose.CONTENT, null);
        this.clock = clock;
    }

    /** About what a message holds. */
    @Override
    public CompletableFuture<Listing> ask(ListEntry entry, String subject) {
        return ask(forContent, entry, subject, Listing.COULD_NOT_TELL);
    }

    /**
     * About a client, with queries that nothing else can use up. An allow list that refuses us or is switched off says
     * "not listed": that state lasts, and as doubt it would turn every refusal into 451 for as long.
     */
    public CompletableFuture<Listing> askAboutClient(ListEntry entry, InetAddress client) {
        boolean allows = entry.action() == ListEntry.Action.ACCEPT;
        return ask(dns, entry, ListLookup.reversed(client), allows ? Listing.NOT_LISTED : Listing.COULD_NOT_TELL);
    }

    /** Whether this answer of {@link #askAboutClient} leaves open that the entry would have accepted the client. */
    public boolean mightHaveAccepted(ListEntry entry, Listing answer) {
        return answer == Listing.COULD_NOT_TELL && entry.action() == ListEntry.Action.ACCEPT;
    }

    private CompletableFuture<Listing> ask(Dns share, ListEntry entry, String subject, Listing ifUseless) {
        ZoneMonitor monitor = monitor(entry.zone());
        if (monitor.listsTheWorld(entry.filter())) {
            return completedFuture(ifUseless);
        }
        long start = System.nanoTime();
        return share.lookup(subject + "." + entry.zone().name(), RecordType.A).thenCompose(answer -> {
            Listing listing = monitor.judge(answer, entry.filter(), System.nanoTime() - start);
            if (listing == Listing.LISTED) {
                return monitor.isTrusted(entry.filter()).thenApply(trusted -> trusted ? listing : ifUseless);
            }
            boolean refused = listing == Listing.COULD_NOT_TELL && answer instanceof DnsAnswer.Found;
            return completedFuture(refused ? ifUseless : listing);
        });
    }

    /** What to tell a listed client: the configured message, else the list's TXT record, as one printable line. */
    public CompletableFuture<String> message(ListEntry entry, InetAddress client) {
        String address = InetAddresses.toAddrString(client);
        String configured = entry.message();
        if (configured != null) {
            return completedFuture(Printable.fill(configured, address, address));
        }
        Zone zone = entry.zone();
        return dns.lookup(ListLookup.reversed(client) + "." + zone.name(), RecordType.TXT)
                .thenApply(answer -> {
                    String text = Printable.line(withoutZone(String.join("; ", answer.values()), zone));
                    return text.isEmpty() ? Printable.line(address + " is listed by " + zone) : text;
                });
    }

    /** A list may quote the query in its TXT record, access key and all. */
    private static String withoutZone(String text, Zone zone) {
        String[] labels = zone.name().split("\\.");
        String secret = Pattern.quote(zone.name());
        if (labels.length > 2 && labels[0].length() >= SHORTEST_ACCESS_KEY) {
            secret += "|" + Pattern.quote(labels[0]);
        }
        return Pattern.compile(secret, Pattern.CASE_INSENSITIVE)
                .matcher(text)
                .replaceAll(Matcher.quoteReplacement(zone.label()));
    }

    /** Probes the zones in use, and forgets all others. */
    public Map<Zone, CompletableFuture<ListHealth>> probe(Set<Zone> zones) {
        monitors.keySet().retainAll(zones);
        Map<Zone, CompletableFuture<ListHealth>> results = new LinkedHashMap<>();
        zones.forEach(zone -> results.put(zone, monitor(zone).probe()));
        return results;
    }

    public List<ListHealth> health() {
        return monitors.values().stream()
                .map(ZoneMonitor::health)
                .sorted(Comparator.comparing(ListHealth::list))
                .toList();
    }

    private ZoneMonitor monitor(Zone zone) {
        ZoneMonitor known = monitors.get(zone);
        return known != null ? known : monitors.computeIfAbsent(zone, added -> new ZoneMonitor(added, dns, clock));
    }
}
