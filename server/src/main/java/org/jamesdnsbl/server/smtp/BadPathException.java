package org.jamesdnsbl.server.smtp;

/** Says what is wrong with the argument of MAIL or RCPT, in words that repeat nothing of it. */
final class BadPathException extends Exception {
    private static final long serialVersionUID = 1;

    BadPathException(String cause) {
        super(cause, null, false, false);
    }
}
