package org.jamesdnsbl.core.verify;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.reply.ReplyMeaning;
import org.jamesdnsbl.core.reply.ReplyTo;
import org.jamesdnsbl.core.smtp.Deadline;
import org.jamesdnsbl.core.smtp.Reply;
import org.jamesdnsbl.core.smtp.SmtpConnection;
import org.jamesdnsbl.core.smtp.SmtpException;

/** One connection to a primary, on which pairs are offered one after another. It never sends DATA. */
final class ProbeSession {
    /** After ten errors Postfix slows a session down, and after a hundred RSETs it counts those as errors. */
    private static final int MAX_REFUSALS = 10;

    private static final int MAX_PROBES = 100;
    private static final int CLOSING = 421;
    private static final int BAD_SEQUENCE = 503;

    private final SmtpConnection connection;
    private int probes;
    private int refusals;

    ProbeSession(SmtpConnection connection) {
        this.connection = connection;
    }

    /** Fails with an {@link SmtpException} if the trouble is with the session or the host, and not with the pair. */
    CompletableFuture<ProbeResult> offer(Address sender, Address recipient, Deadline deadline) {
        boolean reused = probes++ > 0;
        String utf8 = connection.supports("SMTPUTF8") && !isAscii(sender.text() + recipient.text()) ? " SMTPUTF8" : "";
        return (reused ? reset(deadline) : CompletableFuture.<Void>completedFuture(null))
                .thenCompose(ready -> ask("MAIL FROM:<" + sender.text() + ">" + utf8, deadline, reused))
                .thenCompose(toMail -> toMail.isPositive()
                        ? ask("RCPT TO:<" + recipient.text() + ">", deadline, reused)
                                .thenApply(toRcpt -> read(toRcpt, ReplyTo.RCPT))
                        : completedFuture(read(toMail, ReplyTo.MAIL)));
    }

    /** Also finds out, with time left for a new connection, whether this one has died in silence. */
    private CompletableFuture<Void> reset(Deadline deadline) {
        return connection.command("RSET", deadline.remaining().dividedBy(3)).handle((reply, failure) -> {
            if (failure != null || !reply.isPositive()) {
                throw new SmtpException("the connection has gone stale");
            }
            return null;
        });
    }

    private CompletableFuture<Reply> ask(String command, Deadline deadline, boolean reused) {
        return connection.command(command, deadline.remaining()).thenApply(reply -> {
            boolean wornOut = reused && (reply.code() == CLOSING || reply.code() == BAD_SEQUENCE);
            if (wornOut || reply.code() / 100 == 3) {
                throw new SmtpException("would not talk to us", reply);
            }
            if (reply.code() == CLOSING) {
                connection.close();
            } else if (!reply.isPositive()) {
                refusals++;
            }
            return reply;
        });
    }

    /** A 530 to RCPT is about one recipient, whose customer must not switch verify off for the others. */
    private ProbeResult read(Reply reply, ReplyTo command) {
        ReplyMeaning meaning = ReplyMeaning.of(reply, command, connection.localAddress());
        if (meaning == ReplyMeaning.LOGIN_REQUIRED && command == ReplyTo.MAIL) {
            throw new SmtpException("would not talk to us", reply);
        }
        return new ProbeResult(meaning, "answered " + command + " with " + reply);
    }

    private static boolean isAscii(String text) {
        return text.chars().allMatch(c -> c < 0x80);
    }

    boolean isReusable() {
        return connection.isOpen() && probes < MAX_PROBES && refusals < MAX_REFUSALS;
    }

    void quit() {
        connection.quit();
    }
}
