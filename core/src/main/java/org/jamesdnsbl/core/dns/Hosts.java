package org.jamesdnsbl.core.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Finds the addresses of a host that we connect to. */
public final class Hosts {
    private static final HostsFile SYSTEM_FILE = new HostsFile(Path.of("/etc/hosts"), Duration.ofSeconds(1));

    /** RFC 8305, section 3. Some name servers never answer a query for AAAA (RFC 4074, 4.1). */
    private static final long AAAA_GRACE_MILLIS = 50;

    /** Longer, since this machine may have no IPv6. */
    private static final long A_GRACE_MILLIS = 2000;

    private static final DnsAnswer LATE = new DnsAnswer.CouldNotTell("no answer in time");

    private Hosts() {}

    /** As {@link #lookUp}. Empty if there is no address, or DNS could not tell. */
    public static CompletableFuture<List<InetAddress>> addresses(Dns dns, String host) {
        return lookUp(dns, host)
                .thenApply(answer ->
                        answer.values().stream().map(InetAddresses::forString).toList());
    }

    /** A literal, then the hosts file, then A and AAAA records, in that order. Absent only if both types are. */
    public static CompletableFuture<DnsAnswer> lookUp(Dns dns, String host) {
        return lookUp(dns, SYSTEM_FILE, host);
    }

    static CompletableFuture<DnsAnswer> lookUp(Dns dns, HostsFile file, String host) {
        if (InetAddresses.isInetAddress(host)) {
            return completedFuture(found(List.of(host)));
        }
        return file.addresses(host).thenCompose(local -> {
            if (!local.isEmpty()) {
                return completedFuture(found(local));
            }
            return host.equals("localhost")
                    ? completedFuture(
                            found(List.of(InetAddress.getLoopbackAddress().getHostAddress())))
                    : inDns(dns, host);
        });
    }

    private static CompletableFuture<DnsAnswer> inDns(Dns dns, String host) {
        CompletableFuture<DnsAnswer> v4 = dns.lookup(host, RecordType.A).copy();
        CompletableFuture<DnsAnswer> v6 = dns.lookup(host, RecordType.AAAA).copy();
        v4.thenAccept(answer -> hurry(answer, v6, AAAA_GRACE_MILLIS));
        v6.thenAccept(answer -> hurry(answer, v4, A_GRACE_MILLIS));
        return v4.thenCombine(v6, Hosts::both);
    }

    private static void hurry(DnsAnswer first, CompletableFuture<DnsAnswer> other, long millis) {
        if (first instanceof DnsAnswer.Found) {
            other.completeOnTimeout(LATE, millis, TimeUnit.MILLISECONDS);
        }
    }

    private static DnsAnswer both(DnsAnswer v4, DnsAnswer v6) {
        List<String> all = Stream.concat(v4.values().stream(), v6.values().stream())
                .distinct()
                .toList();
        if (!all.isEmpty()) {
            return found(all);
        }
        return v6 instanceof DnsAnswer.CouldNotTell ? v6 : v4;
    }

    private static DnsAnswer found(List<String> addresses) {
        return new DnsAnswer.Found(addresses, Duration.ZERO);
    }
}
