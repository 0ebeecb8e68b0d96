package org.jamesdnsbl.core.verify;

import java.util.Optional;

/**
 * One recollection for each recipient. When it is full, the domain with the most entries loses those nearest to
 * expiry: an attack on one customer costs no other customer an entry, and unknown recipients go before known ones.
 * Methods block; times are milliseconds since 1970.
 */
interface RecipientStore {
    int MAX_ENTRIES = 500_000;

    /** Empty if there is none, or it has expired. */
    Optional<Recollection> get(String address, long now);

    /** Ignored if the store has a later one, or the address or its domain has been forgotten since. */
    void put(Recollection recollection);

    /**
     * Drops what was learned up to the given time.
     *
     * @param scope an address or a domain
     * @return the number of recipients dropped
     */
    int forget(String scope, long at);

    /** A number that changes whenever something is forgotten. */
    long forgetMark();
}
