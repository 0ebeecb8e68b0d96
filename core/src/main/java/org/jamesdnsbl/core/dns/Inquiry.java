package org.jamesdnsbl.core.dns;

/** Whoever waits for a datagram from a {@link Resolver}. Called on the loop. */
interface Inquiry {
    /** The datagram bears our id; nothing else about it has been checked. */
    void received(Resolver from, byte[] datagram);

    /** The network said that nothing listens there. */
    void unreachable(Resolver resolver);
}
