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
    SENDER,
    LISTS,
    CLIENT_NAME,
    VERIFY,
    CONTENT;

    /** The steps that need no message. */
    public static final Set<Step> AT_RCPT = Collections.unmodifiableSet(EnumSet.range(RELAY, VERIFY));

    private final String code = name().toLowerCase(Locale.ROOT);

    public String code() {
        return code;
    }
}
