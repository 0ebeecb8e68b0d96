package org.jamesdnsbl.core.greylist;

/**
 * Standings, as text. When it is full, the largest share loses the entries that expire first; each customer's waiting
 * origins are one share, and its cleared ones another. So a flood costs no other customer anything, and cleared origins
 * can never leave new ones without room. Methods block.
 */
interface GreylistStore {
    int MAX_ORIGINS = 250_000;

    /** Empty if there is none. */
    String get(GreylistKey key);

    /** Stores the standing if {@link #get} would still give {@code expected}. Atomic. */
    boolean replace(GreylistKey key, String expected, Standing next, long now);
}
