package org.jamesdnsbl.core.decision;

/** What all recipients of one message share. */
final class Inquiry {
    private final boolean atSmtp;

    Inquiry(boolean atSmtp) {
        this.atSmtp = atSmtp;
    }

    /** Whether the client is still there to hear a 4xx. */
    boolean isAtSmtp() {
        return atSmtp;
    }
}
