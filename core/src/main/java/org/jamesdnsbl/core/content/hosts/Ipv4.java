package org.jamesdnsbl.core.content.hosts;

import com.google.common.net.InetAddresses;
import org.jspecify.annotations.Nullable;

/** IPv4 addresses as the URL standard reads them: one to four decimal, octal or hexadecimal numbers. */
final class Ipv4 {
    private static final long TOO_LARGE = 1L << 32;
    private static final long NO_NUMBER = -1;

    private Ipv4() {}

    /** The dotted quad, or null if the lower-case text is no address. */
    static @Nullable String parse(String text) {
        String[] parts = text.split("\\.", -1);
        if (parts.length > 4) {
            return null;
        }
        long address = 0;
        for (int i = 0; i < parts.length; i++) {
            // The last number fills all the octets that are left.
            int bits = i == parts.length - 1 ? 32 - 8 * i : 8;
            long number = number(parts[i]);
            if (number == NO_NUMBER || number >= 1L << bits) {
                return null;
            }
            address = address << bits | number;
        }
        return InetAddresses.fromInteger((int) address).getHostAddress();
    }

    private static long number(String part) {
        if (part.isEmpty()) {
            return NO_NUMBER;
        }
        int radix = part.startsWith("0x") ? 16 : part.startsWith("0") ? 8 : 10;
        long number = 0;
        for (int i = radix == 16 ? 2 : 0; i < part.length(); i++) {
            int digit = Character.digit(part.charAt(i), radix);
            if (digit < 0) {
                return NO_NUMBER;
            }
            number = Math.min(number * radix + digit, TOO_LARGE);
        }
        return number;
    }
}
