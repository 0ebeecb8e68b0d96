package org.jamesdnsbl.core.dns;

/** Why we ask. Each purpose has its own queries in flight and its own cache, so that none can use up another's. */
public enum DnsPurpose {
    /** DNS lists, about a client at RCPT. */
    CLIENT_LISTS(30_000, 8),
    /** A client's reverse name, and its confirmation. */
    CLIENT_NAME(24_000, 4),
    /** SPF, DKIM and DMARC. */
    SENDER(24_000, 8),
    /** The hosts in a message, and what lists say of them. */
    CONTENT(20_000, 6),
    /** The hosts that we connect to, and whatever names no purpose. */
    ROUTES(10_000, 2);

    private final int maxInFlight;
    private final int cacheMegabytes;

    DnsPurpose(int maxInFlight, int cacheMegabytes) {
        this.maxInFlight = maxInFlight;
        this.cacheMegabytes = cacheMegabytes;
    }

    int maxInFlight() {
        return maxInFlight;
    }

    long cacheBytes() {
        return (long) cacheMegabytes << 20;
    }
}
