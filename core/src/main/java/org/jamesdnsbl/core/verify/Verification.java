package org.jamesdnsbl.core.verify;

/**
 * What is known of a recipient.
 *
 * @param detail for the log and {@code explain}; it may quote the primary, so it must not enter a reply
 */
public record Verification(Answer answer, String detail) {
    public enum Answer {
        KNOWN,
        UNKNOWN,
        REMEMBERED_KNOWN,
        REMEMBERED_UNKNOWN,
        /** The primary faults us, not the recipient. */
        ABOUT_US,
        COULD_NOT_TELL,
        /** The recipient exists, and has no room now. */
        MAILBOX_FULL
    }
}
