package org.jamesdnsbl.admin;

/** Ends a request with a status and a reason for the caller. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final int status;

    Refusal(int status, String message) {
        super(message);
        this.status = status;
    }
}
