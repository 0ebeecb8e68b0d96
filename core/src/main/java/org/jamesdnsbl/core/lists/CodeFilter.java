package org.jamesdnsbl.core.lists;

import java.util.Set;

/**
 * Which of a list's answers count as a hit.
 *
 * @param codes dotted quads from {@code =IP,IP}; empty for any
 * @param mask from {@code &MASK}: one of these bits must be set in the last octet; 0 for any
 * @param minimumLevel of a dnswl: the least last octet
 */
public record CodeFilter(Set<String> codes, int mask, int minimumLevel) {
    public static final CodeFilter ANY = new CodeFilter(Set.of(), 0, 0);

    private static final Set<String> REFUSALS_UNLESS_NAMED = Set.of("127.0.0.1", "127.0.0.255", "127.0.1.255");

    /** Whether no filter can make a listing of this address. */
    public static boolean isNeverListing(String code) {
        return !code.startsWith("127.") || code.startsWith("127.255.255.");
    }

    /** Whether the list is refusing the query, or is no list at all. */
    public boolean isRefusal(String code) {
        return isNeverListing(code) || (REFUSALS_UNLESS_NAMED.contains(code) && !codes.contains(code));
    }

    public boolean isHit(String code) {
        if (isRefusal(code)) {
            return false;
        }
        int last = Integer.parseInt(code.substring(code.lastIndexOf('.') + 1));
        return (codes.isEmpty() || codes.contains(code)) && (mask == 0 || (last & mask) != 0) && last >= minimumLevel;
    }
}
