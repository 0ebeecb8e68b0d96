package org.jamesdnsbl.core.decision;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** The steps of a decision, in order. */
public enum Step {
    RELAY,
    REPLY,
    LOGIN,
    CONTEXT,
    MAILBOX,
    SENDER,
    LISTS,
    CLIENT_NAME,
    SPF,
    VERIFY,
    GREYLIST,
    DMARC,
    CONTENT;

    /** The steps that need no message. */
    public static final Set<Step> AT_RCPT = Collections.unmodifiableSet(EnumSet.range(RELAY, GREYLIST));

    /** The steps that read the message. */
    public static final Set<Step> AT_DATA = Collections.unmodifiableSet(EnumSet.of(DMARC, CONTENT));

    private final String code = name().toLowerCase(Locale.ROOT);

    public String code() {
        return code;
    }

    /** A white sender's mail is still marked, and under {@code verify_white} its recipient is still verified. */
    boolean concernsWhiteSenders() {
        return this == SPF || this == VERIFY || this == DMARC;
    }

    /** For a stage that runs by itself: this step, and the one whose result it builds on. */
    public Set<Step> withWhatItNeeds() {
        return this == GREYLIST || this == DMARC ? EnumSet.of(SPF, this) : EnumSet.of(this);
    }
}
