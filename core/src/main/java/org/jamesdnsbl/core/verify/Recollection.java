package org.jamesdnsbl.core.verify;

import java.time.Duration;

/**
 * The last thing of note that a primary said about a recipient.
 *
 * @param address as {@link Address#key}
 * @param at milliseconds since 1970
 * @param sender who drew a bare 550; else empty
 * @param share the customer whose part of the store it takes; empty if that is not known
 */
record Recollection(String address, Status status, long at, String sender, String share) {
    Recollection(String address, Status status, long at, String sender) {
        this(address, status, at, sender, "");
    }

    /** The names are stored. */
    enum Status {
        KNOWN(31),
        UNKNOWN(3),
        /** One sender drew a bare 550. A second makes the recipient unknown. */
        DOUBTED(3);

        private final int days;

        Status(int days) {
            this.days = days;
        }

        long lifetimeMillis() {
            return Duration.ofDays(days).toMillis();
        }
    }

    static String domainOf(String address) {
        return address.substring(address.lastIndexOf('@') + 1);
    }

    String domain() {
        return domainOf(address);
    }

    /** An entry with no customer shares with the others of its domain. */
    String owner() {
        return share.isEmpty() ? "@" + domain() : share;
    }

    long expires() {
        return at + status.lifetimeMillis();
    }
}
