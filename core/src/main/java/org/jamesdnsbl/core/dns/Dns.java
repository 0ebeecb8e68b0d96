package org.jamesdnsbl.core.dns;

import java.util.concurrent.CompletableFuture;

/** Look-ups that never block and never fail: trouble is a {@link DnsAnswer.CouldNotTell}. */
public interface Dns {
    /** The name is absolute, with no trailing dot. The future may complete on a network thread: do not block there. */
    CompletableFuture<DnsAnswer> lookup(String name, RecordType type);

    /** The same, but never from a cache of ours. */
    default CompletableFuture<DnsAnswer> lookupFresh(String name, RecordType type) {
        return lookup(name, type);
    }
}
