package org.jamesdnsbl.core.forward;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.smtp.SmtpPeer;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.tls.TlsRule;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One name of a destination, and the addresses that DNS last gave for it. On the loop alone. */
final class HostName {
    private static final Logger LOG = LoggerFactory.getLogger(HostName.class);
    private static final int MAX_ADDRESSES = 10;

    private final Endpoint endpoint;
    private final Way way;
    private final Means means;
    private final Runnable news;
    private List<Target> targets = List.of();
    private String error = "";
    private boolean known;
    private boolean absent;
    private boolean asking;
    private long askedAt;
    private long freshUntil;

    /** @param news runs when a look-up has ended */
    HostName(Endpoint endpoint, Way way, Means means, Runnable news) {
        this.endpoint = endpoint;
        this.way = way;
        this.means = means;
        this.news = news;
        if (endpoint.literal().isPresent()) {
            learn(new DnsAnswer.Found(List.of(endpoint.host()), Duration.ZERO));
            freshUntil = Long.MAX_VALUE;
        }
    }

    /** Asks DNS if the last answer is old. That is used meanwhile, unless it has been old for long. */
    void refresh() {
        long now = means.schedule().ticks();
        if (asking || now < freshUntil) {
            return;
        }
        known &= now - freshUntil < means.schedule().memory();
        asking = true;
        askedAt = now;
        means.around()
                .addresses()
                .apply(endpoint.host())
                .exceptionally(failure -> new DnsAnswer.CouldNotTell(Failures.describe(failure)))
                .thenAcceptAsync(
                        answer -> {
                            asking = false;
                            learn(answer);
                            news.run();
                        },
                        means.loop());
    }

    /** While DNS cannot tell, the last addresses are a better guess than none. */
    private void learn(DnsAnswer answer) {
        String before = error;
        if (answer instanceof DnsAnswer.CouldNotTell doubt) {
            error = targets.isEmpty() ? "cannot look up its address: " + doubt.why() : "";
        } else {
            targets = answer.values().stream()
                    .limit(MAX_ADDRESSES)
                    .map(this::target)
                    .toList();
            error = targets.isEmpty() ? "found no address for " + endpoint.host() : "";
        }
        if (!error.isEmpty() && before.isEmpty() && !way.isByMx()) {
            LOG.warn("{} is down: {}; its mail waits", endpoint, error);
        }
        absent = way.isByMx() && answer instanceof DnsAnswer.Absent;
        known = true;
        freshUntil = means.schedule().ticks() + means.schedule().memory();
    }

    private Target target(String text) {
        InetAddress address = InetAddresses.forString(text);
        Gateway gateway = means.gateway();
        return new Target(
                switch (way.kind()) {
                    case RELAY -> new SmtpPeer(endpoint, address, way.tls(), null);
                    case GATEWAY -> new SmtpPeer(endpoint, address, gateway.tls(), gateway.login());
                    case MX -> new SmtpPeer(endpoint, address, TlsRule.MAY, null);
                },
                way.kind());
    }

    void expire() {
        if (freshUntil != Long.MAX_VALUE) {
            freshUntil = means.schedule().ticks();
        }
    }

    boolean isKnown() {
        return known;
    }

    /** Whether mail should still wait for the answer, rather than look further. */
    boolean isExpected() {
        return !known && means.schedule().ticks() - askedAt < Schedule.STALL_MILLIS;
    }

    List<Target> targets() {
        return known ? targets : List.of();
    }

    /** Whether it is an exchanger that does not exist. A primary that does not is an outage, which its owner may mend. */
    boolean isAbsent() {
        return absent;
    }

    long nextLookUp() {
        return freshUntil;
    }

    String lastError() {
        return endpoint + ": " + error;
    }
}
