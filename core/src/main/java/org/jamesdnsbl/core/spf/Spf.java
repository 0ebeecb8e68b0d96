package org.jamesdnsbl.core.spf;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsPurpose;
import org.jspecify.annotations.Nullable;

/** Checks senders. Thread-safe; costs nothing until it is first used. */
public final class Spf {
    /** RFC 7208, 4.6.4. */
    private static final Duration MAX_TIME = Duration.ofSeconds(20);

    private final Dns dns;
    private final Duration maxTime;

    public Spf(Dns dns) {
        this(dns, MAX_TIME);
    }

    Spf(Dns dns, Duration maxTime) {
        this.dns = dns;
        this.maxTime = maxTime;
    }

    /**
     * Checks the sender's domain or, for the null sender, the HELO name. Never blocks, and the future never fails.
     *
     * @param helo null or empty if the client gave none
     */
    public CompletableFuture<SpfVerdict> check(InetAddress client, Address sender, @Nullable String helo) {
        String given = helo == null ? "" : helo.strip();
        String name = Domains.toAscii(given).orElseGet(() -> given.toLowerCase(Locale.ROOT));
        return new SpfEvaluation(dns.share(DnsPurpose.SENDER, client), client, sender, name).start(maxTime);
    }
}
