package org.jamesdnsbl.server.smtp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.james.core.MailAddress;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.server.core.MailImpl;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.Addresses;
import org.jamesdnsbl.adapter.MailAttributes;
import org.jamesdnsbl.adapter.RawHeader;
import org.jamesdnsbl.adapter.Verdicts;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.hooks.Replies;
import org.jamesdnsbl.server.queue.SqliteMailQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a whole message into the spool: loop check, content checks, then the synced write that a 250 stands for. */
record Intake(Engine engine, SqliteMailQueue spool) {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

    /** Reads the session at once, and completes with the reply. */
    CompletableFuture<String> take(SMTPSession session, Transaction transaction, IncomingBytes bytes) {
        Mail mail = envelopeOf(session, transaction.envelope().id());
        Executor headerReader = bytes.isOnDisk() ? engine.judge().disk() : Runnable::run;
        return bytes.complete()
                .thenComposeAsync(message -> judge(transaction, mail, message), headerReader)
                .exceptionally(failure -> {
                    LOG.warn("id={} cannot be stored: {}", mail.getName(), Failures.describe(failure));
                    return SizeLimit.NO_ROOM;
                });
    }

    private CompletableFuture<String> judge(Transaction transaction, Mail mail, MessageBytes message) {
        RawHeader header = RawHeader.of(message);
        if (header.showsLoop()) {
            return completedFuture(refused(transaction, Replies.LOOP));
        }
        header.keepOn(mail);
        return transaction
                .inspect(message)
                .thenCompose(refusal -> refusal.isPresent()
                        ? completedFuture(refusal.get().reply())
                        : store(transaction, mail, message));
    }

    private CompletableFuture<String> store(Transaction transaction, Mail mail, MessageBytes message) {
        Verdicts.attach(mail, transaction, engine.clock().instant());
        int recipients = mail.getRecipients().size();
        return spool.enqueue(mail, message)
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

    static String refused(Transaction transaction, String reply) {
        LOG.info("refused id={}: {}", transaction.envelope().id(), reply);
        return reply;
    }

    /** With the attributes that a stock James sets, for the stock matchers that read them. */
    private static Mail envelopeOf(SMTPSession session, String id) {
        Map<Address, MailAddress> recipients = new LinkedHashMap<>();
        session.getAttachment(SMTPSession.RCPT_LIST, State.Transaction)
                .orElseThrow()
                .forEach(recipient -> recipients.putIfAbsent(Addresses.of(recipient), recipient));
        String client = InetAddresses.toAddrString(session.getRemoteAddress().getAddress());
        Mail mail = MailImpl.builder()
                .name(id)
                .sender(session.getAttachment(SMTPSession.SENDER, State.Transaction)
                        .orElseThrow())
                .addRecipients(recipients.values())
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
