package org.jamesdnsbl.core.dmarc;

import java.util.Locale;

/** What a domain asks for mail that fails. */
public enum DmarcPolicy {
    NONE,
    QUARANTINE,
    REJECT;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** What a domain that is still testing gets. */
    DmarcPolicy softened() {
        return this == REJECT ? QUARANTINE : NONE;
    }
}
