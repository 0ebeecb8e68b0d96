package org.jamesdnsbl.core.address;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;

/** An address or a CIDR block. */
public record Network(InetAddress base, int prefixLength) {
    private static final int IPV6_SITE_BITS = 64;

    /** What counts as one client: an IPv4 address, or an IPv6 /64, since whoever has one address has them all. */
    public static Network ofClient(InetAddress address) {
        byte[] bytes = address.getAddress();
        if (bytes.length * Byte.SIZE < IPV6_SITE_BITS) {
            return new Network(address, bytes.length * Byte.SIZE);
        }
        Arrays.fill(bytes, IPV6_SITE_BITS / Byte.SIZE, bytes.length, (byte) 0);
        try {
            return new Network(InetAddress.getByAddress(bytes), IPV6_SITE_BITS);
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }

    /** @throws IllegalArgumentException with what was expected */
    public static Network parse(String text) {
        String[] parts = text.split("/", 2);
        String address = parts[0].replaceAll("^\\[(.*)]$", "$1");
        if (!InetAddresses.isInetAddress(address) || (parts.length == 2 && !parts[1].matches("\\d{1,3}"))) {
            throw new IllegalArgumentException("an IP address or a block such as 192.0.2.0/24");
        }
        InetAddress base = InetAddresses.forString(address);
        int bits = base.getAddress().length * Byte.SIZE;
        int prefixLength = parts.length == 2 ? Integer.parseInt(parts[1]) : bits;
        if (prefixLength > bits) {
            throw new IllegalArgumentException("a prefix length of at most " + bits);
        }
        return new Network(base, prefixLength);
    }

    public static boolean anyContains(List<Network> networks, InetAddress address) {
        return networks.stream().anyMatch(network -> network.contains(address));
    }

    public boolean contains(InetAddress address) {
        byte[] ours = base.getAddress();
        byte[] theirs = address.getAddress();
        int whole = prefixLength / Byte.SIZE;
        int rest = prefixLength % Byte.SIZE;
        return ours.length == theirs.length
                && Arrays.equals(ours, 0, whole, theirs, 0, whole)
                && (rest == 0 || ((ours[whole] ^ theirs[whole]) & 0xFF) >> (Byte.SIZE - rest) == 0);
    }
}
