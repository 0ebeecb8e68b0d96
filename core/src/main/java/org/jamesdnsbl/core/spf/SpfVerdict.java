package org.jamesdnsbl.core.spf;

import java.util.Locale;

/**
 * What SPF says of one client and sender.
 *
 * @param domain the one that was checked, as the client gave it but in lower-case ASCII; may be empty
 * @param byHelo whether that is the HELO name, because the sender is null
 * @param inDoubt whether it might have been a pass, had DNS answered: every {@code temperror}, and any other result
 *     that was reached past a failed look-up for {@code ptr}, which the RFC takes as no match
 * @param detail one printable line that says why
 */
public record SpfVerdict(Result result, String domain, boolean byHelo, boolean inDoubt, String detail) {
    /** The results of RFC 7208, section 2.6. */
    public enum Result {
        NONE,
        NEUTRAL,
        PASS,
        FAIL,
        SOFTFAIL,
        TEMPERROR,
        PERMERROR;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public boolean failed() {
        return result == Result.FAIL;
    }

    public boolean passed() {
        return result == Result.PASS;
    }
}
