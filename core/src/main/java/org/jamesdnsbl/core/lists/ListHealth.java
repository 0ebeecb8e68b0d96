package org.jamesdnsbl.core.lists;

import java.time.Duration;

/**
 * How one list has fared since start-up.
 *
 * @param list the label, never the zone
 * @param waited the sum of the waits for all answers, cached ones included
 */
public record ListHealth(String list, Status status, long listed, long notListed, long refused, long couldNotTell, Duration waited) {
    /** What the last probe found. */
    public enum Status { NOT_PROBED, OK, NO_TEST_ENTRY, REFUSES_US, NO_ANSWER, LISTS_THE_WORLD }

    public long queries() {
        return listed + notListed + refused + couldNotTell;
    }
}
