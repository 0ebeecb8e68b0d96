package org.jamesdnsbl.core.lists;

import java.time.Duration;

/**
 * How one list has fared since start-up.
 *
 * @param list the label, never the zone
 * @param waited the sum of the waits for all answers, cached ones included
 */
public record ListHealth(
        String list, Status status, long listed, long notListed, long refused, long couldNotTell, Duration waited) {
    /** What the last probe found. */
    public enum Status {
        NOT_PROBED("has not been probed yet"),
        OK("answers as it should"),
        NO_TEST_ENTRY("has no test entry for 127.0.0.2"),
        REFUSES_US("refuses our queries"),
        NO_ANSWER("does not answer"),
        LISTS_THE_WORLD("lists the world");

        private final String words;

        Status(String words) {
            this.words = words;
        }

        /** To follow the list's name in a sentence. */
        public String words() {
            return words;
        }

        public boolean isUsable() {
            return this == NOT_PROBED || this == OK || this == NO_TEST_ENTRY;
        }
    }

    public long queries() {
        return listed + notListed + refused + couldNotTell;
    }
}
