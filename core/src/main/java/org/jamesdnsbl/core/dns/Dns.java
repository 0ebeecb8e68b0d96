package org.jamesdnsbl.core.dns;

import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Look-ups that never block and never fail: trouble is a {@link DnsAnswer.CouldNotTell}. */
public interface Dns {
    /** The name is absolute, with no trailing dot. The future may complete on a network thread: do not block there. */
    CompletableFuture<DnsAnswer> lookup(String name, RecordType type);

    /** The same, but never from a cache of ours. */
    default CompletableFuture<DnsAnswer> lookupFresh(String name, RecordType type) {
        return lookup(name, type);
    }

    /**
     * A view whose look-ups count against that purpose's limits, and against no other's.
     *
     * @param client who chose the names, and gets a fair share of the purpose's queries; null for no such share
     */
    default Dns share(DnsPurpose purpose, @Nullable InetAddress client) {
        return this;
    }
}
