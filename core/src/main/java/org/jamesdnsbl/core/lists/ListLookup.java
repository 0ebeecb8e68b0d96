package org.jamesdnsbl.core.lists;

import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;

/** Asks lists. Never blocks, and its futures never fail. */
public interface ListLookup {
    /** @param subject a domain name, or an address in the form of {@link #reversed} */
    CompletableFuture<Listing> ask(ListEntry entry, String subject);

    /** Reversed octets for IPv4, 32 reversed nibbles for IPv6 (RFC 5782). */
    static String reversed(InetAddress address) {
        byte[] bytes = address.getAddress();
        StringBuilder name = new StringBuilder();
        for (int i = bytes.length - 1; i >= 0; i--) {
            int octet = bytes[i] & 0xFF;
            if (bytes.length == 4) {
                name.append(octet).append('.');
            } else {
                name.append(Character.forDigit(octet & 0xF, 16))
                        .append('.')
                        .append(Character.forDigit(octet >> 4, 16))
                        .append('.');
            }
        }
        return name.substring(0, name.length() - 1);
    }
}
