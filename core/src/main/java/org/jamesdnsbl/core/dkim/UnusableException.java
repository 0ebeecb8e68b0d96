package org.jamesdnsbl.core.dkim;

/** A signature or key that can prove nothing. The message is our own text, and quotes none of theirs. */
final class UnusableException extends Exception {
    private static final long serialVersionUID = 1L;

    UnusableException(String why) {
        super(why, null, false, false);
    }
}
