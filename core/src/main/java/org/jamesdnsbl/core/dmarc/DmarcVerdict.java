package org.jamesdnsbl.core.dmarc;

import java.util.Locale;

/**
 * What DMARC says of one message.
 *
 * @param domain the author's, in lower-case ASCII; empty if {@code From} names none
 * @param policy the one that applies, a step softer under {@code t=y} or a {@code pct} below 100; none if it is unknown
 * @param detail one printable line that says why
 */
public record DmarcVerdict(Result result, String domain, DmarcPolicy policy, String detail) {
    /** The results of DMARC, from the best to the worst. */
    public enum Result {
        PASS,
        /** The author's domain has no policy. */
        NONE,
        /** The record is malformed, or {@code From} names no domain. */
        PERMERROR,
        TEMPERROR,
        FAIL;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Whether the author's domain asks that the message be refused. */
    public boolean refuses() {
        return result == Result.FAIL && policy == DmarcPolicy.REJECT;
    }

    /** Whether it would, unless something that DNS could not tell were a pass. */
    public boolean defers() {
        return result == Result.TEMPERROR && policy == DmarcPolicy.REJECT;
    }
}
