package org.jamesdnsbl.server.smtp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.server.core.MailImpl;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.Addresses;
import org.jamesdnsbl.adapter.MailAttributes;
import org.jamesdnsbl.adapter.RawHeader;
import org.jamesdnsbl.adapter.Submissions;
import org.jamesdnsbl.adapter.Verdicts;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.hooks.Replies;
import org.jamesdnsbl.hooks.Transactions;
import org.jamesdnsbl.server.queue.SqliteMailQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a whole message into the queue: loop check, content checks, then the synced write that a 250 stands for. */
record Intake(Engine engine, SqliteMailQueue spool, boolean mayBypassSpool) {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

    /** Reads the session at once, and completes with the reply. */
    CompletableFuture<String> take(SMTPSession session, Transaction transaction, IncomingBytes bytes) {
        Mail mail = envelopeOf(session, transaction);
        TraceHeader trace = TraceHeader.of(session, transaction, engine.clock().instant());
        CompletableFuture<Optional<String>> name =
                ConfirmedName.of(session, engine.informants().dns()).soon();
        return bytes.finish()
                .thenCombine(name, (written, known) -> trace.bytes(known))
                .thenComposeAsync(header -> judge(transaction, mail, bytes.behind(header), bytes), bytes.reader())
                .exceptionally(failure -> {
                    LOG.warn("id={} cannot be stored: {}", mail.getName(), Failures.describe(failure));
                    return Transactions.refuse(transaction, Reception.NO_ROOM);
                });
    }

    private CompletableFuture<String> judge(
            Transaction transaction, Mail mail, MessageBytes message, IncomingBytes bytes) {
        RawHeader header = RawHeader.of(message);
        if (header.showsLoop()) {
            return completedFuture(Transactions.refuse(transaction, Replies.LOOP));
        }
        header.keepOn(mail);
        return transaction.inspect(message).thenCompose(refusal -> {
            bytes.giveBackRoom();
            return refusal.isPresent() ? completedFuture(refusal.get().reply()) : store(transaction, mail, message);
        });
    }

    private CompletableFuture<String> store(Transaction transaction, Mail mail, MessageBytes message) {
        int recipients = mail.getRecipients().size();
        return enqueue(transaction, mail, message)
                .thenCompose(synced -> transaction.commit())
                .thenApply(counted -> {
                    LOG.info(
                            "queued id={} size={} recipients={}",
                            transaction.envelope().id(),
                            message.size(),
                            recipients);
                    return Reception.ACCEPTED + transaction.envelope().id();
                });
    }

    /** The spool costs a second commit and two changes of thread, so mail that no stage would touch goes round it. */
    private CompletableFuture<Void> enqueue(Transaction transaction, Mail mail, MessageBytes message) {
        if (mayBypassSpool && transaction.recipients().stream().allMatch(Intake::needsOnlyForwarding)) {
            return engine.forwarder().acceptRouted(Submissions.of(transaction, message, engine));
        }
        Verdicts.attach(mail, transaction, engine.clock().instant());
        return spool.enqueue(mail, message);
    }

    private static boolean needsOnlyForwarding(Assessment recipient) {
        return !recipient.isStopped() && recipient.found(Step.RELAY, Reason.ROUTED);
    }

    /** With the attributes that a stock James sets, for the stock matchers that read them. */
    private static Mail envelopeOf(SMTPSession session, Transaction transaction) {
        String client = InetAddresses.toAddrString(session.getRemoteAddress().getAddress());
        Mail mail = MailImpl.builder()
                .name(transaction.envelope().id())
                .sender(session.getAttachment(SMTPSession.SENDER, State.Transaction)
                        .orElseThrow())
                .addRecipients(transaction.recipients().stream()
                        .map(accepted -> Addresses.toJames(accepted.recipient()))
                        .toList())
                .remoteAddr(client)
                .remoteHost(client)
                .build();
        session.getAttachment(SMTPSession.CURRENT_HELO_NAME, State.Connection)
                .ifPresent(helo -> MailAttributes.set(mail, Mail.SMTP_HELO.asString(), helo));
        if (session.getUsername() != null) {
            MailAttributes.set(
                    mail, Mail.SMTP_AUTH_USER.asString(), session.getUsername().asString());
        }
        return mail;
    }
}
