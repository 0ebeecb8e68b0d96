package org.jamesdnsbl.core.syntax;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import org.jamesdnsbl.core.address.Network;

/** Spells a network in one way, so that a client is found by looking up each of its prefixes as text. */
public final class ClientKeys {
    private ClientKeys() {}

    /** The network of that length around the address; a single address has no slash. */
    public static String of(InetAddress address, int prefixLength) {
        byte[] bytes = address.getAddress();
        for (int i = 0; i < bytes.length; i++) {
            int kept = Math.max(0, Math.min(Byte.SIZE, prefixLength - i * Byte.SIZE));
            bytes[i] = (byte) (bytes[i] & (0xFF00 >> kept));
        }
        try {
            String base = InetAddresses.toAddrString(InetAddress.getByAddress(bytes));
            return prefixLength == bytes.length * Byte.SIZE ? base : base + "/" + prefixLength;
        } catch (UnknownHostException e) {
            throw new IllegalStateException("An address has 4 or 16 bytes", e);
        }
    }

    /** Reads an address or a CIDR block, also with Postfix's brackets around the address. */
    public static Optional<String> parse(String word) {
        try {
            Network network = Network.parse(word.replaceFirst("(?i)^\\[(?:ipv6:)?([^]]*)]", "$1"));
            return Optional.of(of(network.base(), network.prefixLength()));
        } catch (IllegalArgumentException notANetwork) {
            return Optional.empty();
        }
    }
}
