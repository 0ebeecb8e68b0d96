package org.jamesdnsbl.core.lists;

/**
 * A DNS list.
 *
 * @param label what replies, headers, logs and metrics call it
 * @param name the DNS suffix; it may hold an access key, so it is never shown
 */
public record Zone(String label, String name, Kind kind) {
    /** What the list is asked about, which decides how it is probed. */
    public enum Kind {
        ADDRESSES,
        NAMES
    }

    /** A zone that the configuration gives no name: its last two labels stand for it. */
    public static Zone unnamed(String name, Kind kind) {
        return new Zone(name.substring(name.lastIndexOf('.', name.lastIndexOf('.') - 1) + 1), name, kind);
    }

    @Override
    public String toString() {
        return label;
    }
}
