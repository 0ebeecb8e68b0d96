package org.jamesdnsbl.core.greylist;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.HexFormat;
import org.jamesdnsbl.core.address.Address;
import org.jspecify.annotations.Nullable;

/**
 * An origin, as one customer sees it. What strangers choose is stored as a hash, so that an entry's size is fixed.
 *
 * @param origin 24 hex digits, of the customer and the network or domain
 */
record GreylistKey(String customer, String origin) {
    private static final int IPV4_NETWORK_BYTES = 3;
    private static final int IPV6_NETWORK_BYTES = 8;
    private static final int ORIGIN_BYTES = 12;
    private static final int PAIR_BYTES = 4;

    static GreylistKey of(String customer, InetAddress client, @Nullable String provenDomain) {
        int bytes = client instanceof Inet4Address ? IPV4_NETWORK_BYTES : IPV6_NETWORK_BYTES;
        String origin = provenDomain != null
                ? "domain " + provenDomain
                : "network " + HexFormat.of().formatHex(client.getAddress(), 0, bytes);
        return new GreylistKey(customer, hash(customer + "\n" + origin, ORIGIN_BYTES));
    }

    /** 8 hex digits. A BATV tag may change between tries. */
    static String pair(Address sender, Address recipient) {
        return hash(sender.withoutBatv().key() + "\n" + recipient.key(), PAIR_BYTES);
    }

    private static String hash(String text, int bytes) {
        return HexFormat.of().formatHex(Hashing.sha256().hashString(text, UTF_8).asBytes(), 0, bytes);
    }
}
