package org.jamesdnsbl.core.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.ReverseMap;

/**
 * What reverse DNS says of a client.
 *
 * @param name a confirmed name if there is one, else the first that the address claims; null if it claims none
 */
public record ClientName(@Nullable String name, Confirmation confirmation) {
    private static final int MAX_NAMES = 10;

    /** Whether the name leads back to the address. */
    public enum Confirmation {
        YES,
        NO,
        COULD_NOT_TELL
    }

    public static CompletableFuture<ClientName> lookUp(Dns shared, InetAddress client) {
        Dns dns = shared.share(DnsPurpose.CLIENT_NAME, client);
        return dns.lookup(reverseName(client), RecordType.PTR).thenCompose(answer -> {
            List<String> names = answer.values().stream()
                    .filter(claimed -> !claimed.isEmpty())
                    .sorted()
                    .toList();
            // Names that we do not follow might have been confirmed.
            boolean doubt = answer instanceof DnsAnswer.CouldNotTell || names.size() > MAX_NAMES;
            CompletableFuture<ClientName> best = completedFuture(new ClientName(
                    names.isEmpty() ? null : names.get(0), doubt ? Confirmation.COULD_NOT_TELL : Confirmation.NO));
            for (String claimed : names.subList(0, Math.min(names.size(), MAX_NAMES))) {
                CompletableFuture<DnsAnswer> forward =
                        dns.lookup(claimed, client instanceof Inet4Address ? RecordType.A : RecordType.AAAA);
                best = best.thenCompose(known -> known.confirmation == Confirmation.YES
                        ? completedFuture(known)
                        : forward.thenApply(addresses -> known.improvedBy(claimed, addresses, client)));
            }
            return best;
        });
    }

    private static String reverseName(InetAddress client) {
        byte[] bytes = client.getAddress();
        return client instanceof Inet4Address
                ? (bytes[3] & 0xFF) + "." + (bytes[2] & 0xFF) + "." + (bytes[1] & 0xFF) + "." + (bytes[0] & 0xFF)
                        + ".in-addr.arpa"
                : ReverseMap.fromAddress(client).toString(true);
    }

    private ClientName improvedBy(String claimed, DnsAnswer addresses, InetAddress client) {
        if (addresses.values().contains(InetAddresses.toAddrString(client))) {
            return new ClientName(claimed, Confirmation.YES);
        }
        return addresses instanceof DnsAnswer.CouldNotTell ? new ClientName(name, Confirmation.COULD_NOT_TELL) : this;
    }
}
