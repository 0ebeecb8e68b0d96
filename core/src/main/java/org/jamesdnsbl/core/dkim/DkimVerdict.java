package org.jamesdnsbl.core.dkim;

import java.util.Locale;

/**
 * What became of one signature. Domain, selector and tag are empty if it could not be parsed.
 *
 * @param domain of {@code d=}, in lower-case ASCII
 * @param tag the start of {@code b=}, which tells a domain's signatures apart (RFC 6008)
 * @param detail why it did not pass, in our own words; else empty
 */
public record DkimVerdict(Result result, String domain, String selector, String tag, String detail) {
    /** The results of RFC 8601, section 2.7.1, for one signature. */
    public enum Result {
        PASS,
        /** The message was changed, or the signature is forged or has expired. */
        FAIL,
        /** It leaves out part of the body, or a {@code From} field, which anyone could have added. */
        POLICY,
        /** DNS could not tell the key. */
        TEMPERROR,
        /** The signature or its key is malformed, missing, revoked or too weak. */
        PERMERROR;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static DkimVerdict unreadable(String detail) {
        return new DkimVerdict(Result.PERMERROR, "", "", "", detail);
    }
}
