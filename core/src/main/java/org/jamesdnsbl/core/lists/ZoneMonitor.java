package org.jamesdnsbl.core.lists;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Probes one zone, and counts its answers. */
final class ZoneMonitor {
    private static final Logger LOG = LoggerFactory.getLogger(ZoneMonitor.class);
    private static final long COMPLAINT_PAUSE_MILLIS = 60_000;
    private static final int MAX_COMPLAINT_KINDS = 16;

    private final Zone zone;
    private final Dns dns;
    private final Clock clock;
    private final CompletableFuture<Boolean> probed = new CompletableFuture<>();
    private final AtomicBoolean probeStarted = new AtomicBoolean();
    private final LongAdder listed = new LongAdder();
    private final LongAdder notListed = new LongAdder();
    private final LongAdder refused = new LongAdder();
    private final LongAdder couldNotTell = new LongAdder();
    private final LongAdder waitedNanos = new LongAdder();
    private final Map<String, Long> lastComplaints = new HashMap<>();

    /** What the zone last said of the subject that no list may hold. */
    private volatile List<String> codesForNobody = List.of();

    private volatile ListHealth.Status status = ListHealth.Status.NOT_PROBED;

    ZoneMonitor(Zone zone, Dns dns, Clock clock) {
        this.zone = zone;
        this.dns = dns;
        this.clock = clock;
    }

    /** RFC 5782, section 5: no list holds 127.0.0.1 or {@code invalid}, and every address list holds 127.0.0.2. */
    CompletableFuture<ListHealth> probe() {
        probeStarted.set(true);
        boolean addresses = zone.kind() == Zone.Kind.ADDRESSES;
        return dns.lookupFresh((addresses ? "1.0.0.127." : "invalid.") + zone.name(), RecordType.A)
                .thenCompose(answer -> {
                    if (!(answer instanceof DnsAnswer.CouldNotTell)) {
                        codesForNobody = answer.values();
                    }
                    probed.complete(true);
                    ListHealth.Status found = statusOf(answer);
                    return found == ListHealth.Status.OK && addresses ? probeTestEntry() : completedFuture(found);
                })
                .thenApply(found -> {
                    report(found);
                    return health();
                });
    }

    private ListHealth.Status statusOf(DnsAnswer forNobody) {
        if (listsTheWorld(CodeFilter.ANY)) {
            return ListHealth.Status.LISTS_THE_WORLD;
        } else if (forNobody instanceof DnsAnswer.CouldNotTell) {
            return ListHealth.Status.NO_ANSWER;
        }
        return forNobody.values().isEmpty() ? ListHealth.Status.OK : ListHealth.Status.REFUSES_US;
    }

    private CompletableFuture<ListHealth.Status> probeTestEntry() {
        return dns.lookupFresh("2.0.0.127." + zone.name(), RecordType.A).thenApply(answer -> {
            if (answer instanceof DnsAnswer.Found) {
                boolean refusal = answer.values().stream().allMatch(CodeFilter.ANY::isRefusal);
                return refusal ? ListHealth.Status.REFUSES_US : ListHealth.Status.OK;
            }
            return answer instanceof DnsAnswer.Absent ? ListHealth.Status.NO_TEST_ENTRY : ListHealth.Status.NO_ANSWER;
        });
    }

    private synchronized void report(ListHealth.Status found) {
        ListHealth.Status before = status;
        status = found;
        if (found == before) {
            return;
        }
        switch (found) {
            case LISTS_THE_WORLD ->
                LOG.warn("list {} lists the world and is off until a probe is clean; it has probably closed", zone);
            case REFUSES_US ->
                LOG.warn("list {} refuses our queries; use a resolver of your own, or an access key", zone);
            case NO_ANSWER -> LOG.warn("list {} did not answer its probe; check the resolver", zone);
            case NO_TEST_ENTRY -> LOG.warn("list {} has no test entry for 127.0.0.2; check its zone's spelling", zone);
            default -> LOG.info("list {} answers as it should", zone);
        }
    }

    /** Whether a hit may be believed. Waits for the first probe, and starts it if nothing has. */
    CompletableFuture<Boolean> isTrusted(CodeFilter filter) {
        if (probeStarted.compareAndSet(false, true)) {
            probe();
        }
        return probed.thenApply(done -> !listsTheWorld(filter));
    }

    boolean listsTheWorld(CodeFilter filter) {
        for (String code : codesForNobody) {
            if (!filter.isRefusal(code)) {
                return true;
            }
        }
        return false;
    }

    /** Judges and counts one answer. */
    Listing judge(DnsAnswer answer, CodeFilter filter, long nanos) {
        waitedNanos.add(nanos);
        if (answer instanceof DnsAnswer.CouldNotTell doubt) {
            couldNotTell.increment();
            complain("could not tell: " + doubt.why());
            return Listing.COULD_NOT_TELL;
        }
        boolean hit = false;
        boolean refusal = false;
        for (String code : answer.values()) {
            hit |= filter.isHit(code);
            if (filter.isRefusal(code)) {
                refusal = true;
                complain("answered " + code + ", which is a refusal of our query and no listing");
            }
        }
        (hit ? listed : refusal ? refused : notListed).increment();
        return hit ? Listing.LISTED : refusal ? Listing.COULD_NOT_TELL : Listing.NOT_LISTED;
    }

    /** Each kind once a minute: a list that refuses us does so for every client. */
    private synchronized void complain(String trouble) {
        long now = clock.millis();
        lastComplaints.values().removeIf(time -> now - time >= COMPLAINT_PAUSE_MILLIS);
        if (lastComplaints.size() < MAX_COMPLAINT_KINDS && lastComplaints.putIfAbsent(trouble, now) == null) {
            LOG.warn("list {} {}", zone, trouble);
        }
    }

    ListHealth health() {
        return new ListHealth(
                zone.label(),
                status,
                listed.sum(),
                notListed.sum(),
                refused.sum(),
                couldNotTell.sum(),
                Duration.ofNanos(waitedNanos.sum()));
    }
}
