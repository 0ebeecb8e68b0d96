package org.jamesdnsbl.core.smtp;

import java.util.Optional;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jspecify.annotations.Nullable;

/** The conversation with a peer could not begin, or broke off. The message is one printable line. */
public final class SmtpException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable Reply reply;
    private final boolean timeout;

    private SmtpException(String message, @Nullable Reply reply, boolean timeout) {
        super(Printable.line(message), null, false, false);
        this.reply = reply;
        this.timeout = timeout;
    }

    public SmtpException(String message) {
        this(message, null, false);
    }

    public SmtpException(String message, Reply reply) {
        this(message + ": " + reply, reply, false);
    }

    public static SmtpException timedOut(String waitingFor) {
        return new SmtpException("timed out waiting for " + waitingFor, null, true);
    }

    /** Any failure of a conversation as one of these. */
    public static SmtpException from(Throwable failure) {
        return Failures.unwrap(failure) instanceof SmtpException known
                ? known
                : new SmtpException(Failures.describe(failure));
    }

    /** What the peer refused us with, if it said anything. */
    public Optional<Reply> reply() {
        return Optional.ofNullable(reply);
    }

    public boolean isTimeout() {
        return timeout;
    }
}
