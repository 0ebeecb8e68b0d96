package org.jamesdnsbl.core.forward;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.forward.Result.Fate;
import org.jamesdnsbl.core.reply.ReplyMeaning;
import org.jamesdnsbl.core.reply.ReplyTo;
import org.jamesdnsbl.core.smtp.Reply;
import org.jamesdnsbl.core.smtp.SmtpConnection;
import org.jamesdnsbl.core.smtp.SmtpDialogue;
import org.jamesdnsbl.core.smtp.SmtpException;
import org.jamesdnsbl.core.smtp.Transcript;
import org.jamesdnsbl.core.support.Failures;

/** One envelope offered over one connection: MAIL, each RCPT and DATA in one round trip, then the message. */
final class Transfer {
    /** RFC 5321, 4.5.3.2. */
    static final Duration COMMAND_TIMEOUT = Duration.ofMinutes(5);
    /** Longer, because giving up on the final dot makes a duplicate. */
    static final Duration DATA_TIMEOUT = Duration.ofMinutes(10);

    private static final int START_INPUT = 354;
    private static final int CLOSING = 421;

    private final Session session;
    private final SmtpDialogue peer;
    private final Parcel parcel;
    private final Outgoing outgoing;
    private final byte[] headers;
    private final int count;
    /** By the recipient's place. Those that RCPT has accepted have none yet. */
    private final Map<Integer, Result> results = new HashMap<>();

    Transfer(Session session, Parcel parcel, String ourName) {
        this.session = session;
        this.peer = session.dialogue();
        this.parcel = parcel;
        this.outgoing = new Outgoing(parcel.entry(), session, ourName);
        this.headers = outgoing.headers();
        this.count = parcel.entry().envelope().recipients().size();
    }

    /** It never fails. */
    CompletableFuture<Upshot> run() {
        List<String> lines = outgoing.commands(headers.length);
        if (!lines.stream().allMatch(SmtpConnection::isOneLine)) {
            return completedFuture(withRest(Result.held("an address holds a line break or NUL, and cannot be sent")));
        }
        boolean reset = session.needsReset();
        if (reset) {
            lines.add(0, "RSET");
        }
        return peer.exchange(lines, COMMAND_TIMEOUT)
                .thenCompose(heard -> afterEnvelope(heard, reset))
                .exceptionally(failure -> {
                    peer.close();
                    return withRest(lost(failure));
                });
    }

    private CompletableFuture<Upshot> afterEnvelope(Transcript heard, boolean reset) {
        session.heard(heard.replies());
        SmtpException failure = Objects.requireNonNullElseGet(heard.failure(), () -> new SmtpException("refused RSET"));
        boolean wasReset =
                !reset || (!heard.replies().isEmpty() && heard.replies().get(0).isPositive());
        List<Reply> replies = wasReset
                ? heard.replies().subList(reset ? 1 : 0, heard.replies().size())
                : List.of();
        if (replies.isEmpty()) {
            return completedFuture(turnedAway(lost(failure), !failure.isTimeout(), failure.isTimeout()));
        }
        Reply mail = replies.get(0);
        if (!mail.isPositive()) {
            Result refusal = refusal(mail, ReplyTo.MAIL);
            return completedFuture(
                    refusal.fate() == Fate.ELSEWHERE
                            ? turnedAway(refusal, mail.code() == CLOSING, false)
                            : withoutMessage(replies, refusal));
        }
        for (int i = 0; i < count; i++) {
            if (i + 1 == replies.size()) {
                return completedFuture(cutAt(i, lost(failure), failure.isTimeout()));
            }
            Reply reply = replies.get(i + 1);
            if (reply.code() == CLOSING) {
                return completedFuture(cutAt(i, refusal(reply, ReplyTo.RCPT), false));
            } else if (!reply.isPositive()) {
                results.put(i, refusal(reply, ReplyTo.RCPT));
            }
        }
        return afterRecipients(replies, failure);
    }

    private CompletableFuture<Upshot> afterRecipients(List<Reply> replies, SmtpException failure) {
        if (results.size() == count) {
            // It takes too many recipients to be too many.
            results.replaceAll((place, result) -> result.fate() == Fate.AGAIN ? result.as(Fate.DEFERRED) : result);
        }
        Reply data = replies.size() > count + 1 ? replies.get(count + 1) : null;
        if (data == null || data.code() == CLOSING) {
            peer.close();
            Result end = data == null ? lost(failure) : refusal(data, ReplyTo.DATA);
            // A host may hang up over the refused recipients, and take the others once they come alone.
            return completedFuture(withRest(results.isEmpty() || failure.isTimeout() ? end : end.as(Fate.AGAIN)));
        }
        if (data.code() != START_INPUT || results.size() == count) {
            return completedFuture(withoutMessage(replies, refusal(data, ReplyTo.DATA)));
        }
        return session.recorded()
                .thenCompose(recorded -> peer.data(headers, outgoing.body(), DATA_TIMEOUT))
                .thenApply(this::afterMessage);
    }

    private Upshot afterMessage(Reply reply) {
        if (reply.isPositive()) {
            session.delivered();
            return withRest(said(Fate.DELIVERED, reply));
        }
        session.heard(List.of(reply));
        if (reply.code() == CLOSING) {
            peer.close();
        }
        return withRest(refusal(reply, ReplyTo.DATA));
    }

    private Upshot withoutMessage(List<Reply> replies, Result rest) {
        int last = replies.get(replies.size() - 1).code();
        // After a 354 with nobody to deliver to, only hanging up avoids sending an empty message.
        if (last == START_INPUT || last == CLOSING) {
            peer.close();
        }
        return withRest(rest);
    }

    /** The host gave up before a word about the message. */
    private Upshot turnedAway(Result why, boolean mayBeAge, boolean timedOut) {
        peer.close();
        if (mayBeAge && session.isWorn() && parcel.retries() < Sessions.MAX) {
            return Upshot.WORN_OUT;
        }
        String witness =
                timedOut ? parcel.entry().envelope().id() : outgoing.sender().key();
        return new Upshot(Upshot.Blame.HOST, Collections.nCopies(count, why), witness);
    }

    /**
     * The session ended at this recipient, perhaps because of it, perhaps because of the number of recipients or of
     * refusals. Splitting the envelope there gets the others through in either case, and it ends, since each part is
     * smaller.
     */
    private Upshot cutAt(int place, Result why, boolean timedOut) {
        peer.close();
        if (place == 0 && session.isWorn() && !timedOut && parcel.retries() == 0) {
            return Upshot.WORN_OUT;
        }
        Fate others = timedOut ? Fate.ELSEWHERE : Fate.AGAIN;
        for (int i = place; i < count; i++) {
            results.put(i, i == 0 ? why : Result.of(others, "left over when " + why));
        }
        return withRest(Result.of(others, "accepted, but at a later recipient " + why));
    }

    private Result refusal(Reply reply, ReplyTo command) {
        ReplyMeaning meaning = session.target().kind() == Way.Kind.RELAY
                ? ReplyMeaning.of(reply, command, peer.localAddress())
                : ReplyMeaning.byCodes(reply, command);
        if (meaning.isRefusal()) {
            return said(Fate.FAILED, reply);
        }
        return said(
                switch (meaning) {
                    case ABOUT_US -> Fate.HELD;
                    case TOO_MANY_RECIPIENTS -> Fate.AGAIN;
                    case LOGIN_REQUIRED -> Fate.ELSEWHERE;
                    default -> reply.code() == CLOSING ? Fate.ELSEWHERE : Fate.DEFERRED;
                },
                reply);
    }

    private Result said(Fate fate, Reply reply) {
        return Result.of(fate, reply, session.target().peer().endpoint());
    }

    private Result lost(Throwable failure) {
        return Result.of(Fate.ELSEWHERE, session.target().tell(": ", Failures.describe(failure)));
    }

    private Upshot withRest(Result rest) {
        List<Result> all = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            all.add(results.getOrDefault(i, rest));
        }
        return Upshot.of(all);
    }
}
