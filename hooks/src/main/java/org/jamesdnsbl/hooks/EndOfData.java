package org.jamesdnsbl.hooks;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.james.protocols.api.ProtocolSession.AttachmentKey;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.api.handler.LineHandler;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.server.core.MimeMessageInputStreamSource;
import org.apache.james.smtpserver.ExtendedSMTPSession;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.RawHeader;
import org.jamesdnsbl.adapter.Verdicts;
import org.jamesdnsbl.core.decision.Finding;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Inside a stock James: withholds the final dot until the message is judged, and puts the findings on the mail. */
final class EndOfData {
    private static final byte[] DOT = {'.', '\r', '\n'};
    private static final AttachmentKey<Boolean> LOST_LINE = AttachmentKey.of("dnsbl.lostLine", Boolean.class);
    private static final AttachmentKey<Accepted> ACCEPTED = AttachmentKey.of("dnsbl.accepted", Accepted.class);

    private record Accepted(Transaction transaction, RawHeader header) {}

    private record Judged(RawHeader header, Optional<String> refusal) {}

    private final Engine engine;

    EndOfData(Engine engine) {
        this.engine = engine;
    }

    /** James drops a line over 8,192 bytes and would accept the rest. False if no message is being received. */
    static boolean noteLostLine(SMTPSession session) {
        boolean inData = ((ExtendedSMTPSession) session).getMimeMessageWriter() != null;
        if (inData) {
            session.setAttachment(LOST_LINE, true, State.Transaction);
        }
        return inData;
    }

    @Nullable
    Response onLine(SMTPSession session, byte[] line, LineHandler<SMTPSession> next) {
        if (line.length != DOT.length || line[0] != '.') {
            return next.onLine(session, line);
        }
        if (!Arrays.equals(line, DOT)) {
            // James would take any such line for the end if its check for smuggling were switched off.
            return hangUp(session, "554 5.6.0 a line ends in a bare LF");
        } else if (session.getAttachment(LOST_LINE, State.Transaction).isPresent()) {
            // The lost line may have ended in a bare LF, so what follows cannot be trusted to be commands.
            return hangUp(session, "554 5.6.0 a line is longer than 8192 bytes");
        }
        MimeMessageInputStreamSource source = ((ExtendedSMTPSession) session).getMimeMessageWriter();
        CompletableFuture<Judged> judged = judge(Transactions.of(session), source);
        return Replies.when(session, judged, result -> finish(session, result, next));
    }

    private static Response hangUp(SMTPSession session, String reply) {
        Transactions.refuse(Transactions.of(session), reply);
        return Replies.closing(reply);
    }

    private CompletableFuture<Judged> judge(Transaction transaction, MimeMessageInputStreamSource source) {
        MessageBytes message = new Received(source, source.getMessageSize());
        return completedFuture(source)
                .thenApplyAsync(
                        unflushed -> header(unflushed, message), engine.judge().disk())
                .thenCompose(header -> header.showsLoop()
                        ? completedFuture(
                                new Judged(header, Optional.of(Transactions.refuse(transaction, Replies.LOOP))))
                        : transaction
                                .inspect(message)
                                .thenApply(refusal -> new Judged(header, refusal.map(Finding::reply))))
                .exceptionally(failure -> {
                    LoggerFactory.getLogger(EndOfData.class)
                            .warn(
                                    "{} could not be judged: {}",
                                    transaction.envelope().id(),
                                    Failures.describe(failure));
                    return new Judged(
                            new RawHeader("", false, 0), Optional.of(Transactions.refuse(transaction, Replies.FAULT)));
                });
    }

    private static RawHeader header(MimeMessageInputStreamSource source, MessageBytes message) {
        try {
            source.getWritableOutputStream().flush();
            return RawHeader.of(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Response finish(SMTPSession session, Judged judged, LineHandler<SMTPSession> next) {
        Transaction transaction = Transactions.takeOver(session);
        try {
            if (judged.refusal().isPresent()) {
                session.popLineHandler();
                session.resetState();
                return Replies.of(judged.refusal().get());
            }
            session.setAttachment(ACCEPTED, new Accepted(transaction, judged.header()), State.Transaction);
            // From here James goes its own way: size limit, message hooks, ours among them, and its queue.
            Response response = next.onLine(session, DOT.clone());
            session.resetState();
            if (!response.getRetCode().startsWith("2")) {
                Transactions.refuse(transaction, Replies.lastLine(response));
                return response;
            }
            return Replies.when(session, transaction.commit(), counted -> response);
        } finally {
            transaction.abort();
        }
    }

    void attachFindings(SMTPSession session, Mail mail) {
        session.getAttachment(ACCEPTED, State.Transaction).ifPresent(accepted -> {
            // So that one id leads from RCPT through James's queue to the delivery.
            mail.setName(accepted.transaction().envelope().id());
            Verdicts.attach(mail, accepted.transaction(), engine.clock().instant());
            accepted.header().keepOn(mail);
        });
    }

    private record Received(MimeMessageInputStreamSource source, long size) implements MessageBytes {
        @Override
        public InputStream open() throws IOException {
            // James's source keeps its open streams in a set that is not made for several threads.
            synchronized (source) {
                return source.getInputStream();
            }
        }
    }
}
