package org.jamesdnsbl.core.forward;

import java.util.List;

/**
 * How one {@link Transfer} ended.
 *
 * @param results one for each recipient, in order; none if the connection is to blame
 * @param witness if the host is to blame: what must differ between failures for them to add up to an outage
 */
record Upshot(Blame blame, List<Result> results, String witness) {
    enum Blame {
        /** The host has spoken of this message, whatever it said. */
        NOBODY,
        /** It was worn out. The message deserves another. */
        CONNECTION,
        /** It failed before a word about the message. */
        HOST
    }

    static final Upshot WORN_OUT = new Upshot(Blame.CONNECTION, List.of(), "");

    static Upshot of(List<Result> results) {
        return new Upshot(Blame.NOBODY, results, "");
    }

    boolean deliveredAny() {
        for (Result result : results) {
            if (result.fate() == Result.Fate.DELIVERED) {
                return true;
            }
        }
        return false;
    }
}
