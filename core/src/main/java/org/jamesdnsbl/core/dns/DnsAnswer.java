package org.jamesdnsbl.core.dns;

import java.time.Duration;
import java.util.List;

/** What DNS said, with "could not tell" kept apart from "no". */
public sealed interface DnsAnswer {
    /** Addresses as text, lower-case names without the trailing dot (MX hosts best first), or TXT strings. */
    default List<String> values() {
        return List.of();
    }

    Duration ttl();

    /** @param preferences of MX records, one for each value; else empty */
    record Found(List<String> values, Duration ttl, List<Integer> preferences) implements DnsAnswer {
        public Found(List<String> values, Duration ttl) {
            this(values, ttl, List.of());
        }
    }

    /** @param nameExists false for NXDOMAIN, true if only this record type is missing */
    record Absent(boolean nameExists, Duration ttl) implements DnsAnswer {}

    /** @param why never holds the name that was asked, which may contain an access key */
    record CouldNotTell(String why) implements DnsAnswer {
        @Override
        public Duration ttl() {
            return Duration.ZERO;
        }
    }
}
