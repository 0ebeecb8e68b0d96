package org.jamesdnsbl.core.decision;

/** What a finding means for the recipient. */
public enum Outcome {
    /** The check abstains, and the next one runs. */
    PASS,
    /** Accepted, with no further check and no content scan. */
    EXEMPT,
    /** It would have been refused or deferred, but the context only observes. */
    OBSERVE,
    REFUSE,
    DEFER;

    public boolean isFinal() {
        return this == EXEMPT || stopsMail();
    }

    public boolean stopsMail() {
        return this == REFUSE || this == DEFER;
    }

    /** The word in the log, the metrics and JSON. */
    public String code() {
        return switch (this) {
            case PASS, EXEMPT -> "accept";
            case OBSERVE -> "observe";
            case REFUSE -> "reject";
            case DEFER -> "defer";
        };
    }
}
