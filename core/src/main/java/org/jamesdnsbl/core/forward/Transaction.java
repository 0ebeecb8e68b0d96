package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.smtp.Reply;
import org.jamesdnsbl.core.smtp.SmtpException;

/** One envelope offered over one connection: MAIL, each RCPT and DATA in one round trip, then the message. */
final class Transaction {
    private static final Duration COMMAND_TIMEOUT = Duration.ofMinutes(2);
    /** Long, because giving up on the final dot makes a duplicate (RFC 5321, 4.5.3.2.6). */
    private static final Duration DATA_TIMEOUT = Duration.ofMinutes(10);

    private static final int START_INPUT = 354;

    private final Session session;
    private final Entry entry;
    private final Envelope envelope;
    private final List<Address> recipients;
    private final Map<Integer, Result> results = new HashMap<>();
    private volatile boolean sentMessage;

    Transaction(Session session, Entry entry) {
        this.session = session;
        this.entry = entry;
        this.envelope = entry.envelope();
        this.recipients = envelope.addresses();
    }

    /** Yields a result for each recipient, in order. Fails if the host hung up, fell silent or turned us away. */
    CompletableFuture<List<Result>> run() {
        List<String> lines = new ArrayList<>();
        if (session.needsReset) {
            lines.add("RSET");
        }
        int first = lines.size();
        lines.add(mailCommand());
        recipients.forEach(recipient -> lines.add("RCPT TO:<" + recipient.text() + ">"));
        lines.add("DATA");
        session.needsReset = true;
        return session.connection.commands(lines, COMMAND_TIMEOUT).thenCompose(replies -> {
            if (first > 0 && !replies.get(0).isPositive()) {
                throw new SmtpException("RSET was refused", replies.get(0));
            }
            return afterEnvelope(replies.subList(first, replies.size()));
        });
    }

    /** Whether the host may have the message, even though {@link #run} failed. */
    boolean sentMessage() {
        return sentMessage;
    }

    private String mailCommand() {
        StringBuilder line = new StringBuilder("MAIL FROM:<")
                .append(envelope.sender().text())
                .append('>');
        boolean eightBit = entry.body().isEightBit()
                || !envelope.recipients().get(0).headers().stream().allMatch(Transaction::isAscii);
        if (eightBit && session.connection.supports("8BITMIME")) {
            line.append(" BODY=8BITMIME");
        }
        boolean ascii = isAscii(envelope.sender().text()) && recipients.stream().allMatch(to -> isAscii(to.text()));
        if (!ascii && session.connection.supports("SMTPUTF8")) {
            line.append(" SMTPUTF8");
        }
        return line.toString();
    }

    private static boolean isAscii(String text) {
        return text.chars().allMatch(c -> c < 0x80);
    }

    private CompletableFuture<List<Result>> afterEnvelope(List<Reply> replies) {
        Reply mail = replies.get(0);
        Reply data = replies.get(replies.size() - 1);
        if (Result.endsSession(mail)) {
            throw new SmtpException("MAIL was refused", mail);
        }
        for (int i = 0; i < recipients.size(); i++) {
            Reply reply = mail.isPositive() ? replies.get(i + 1) : mail;
            if (!reply.isPositive()) {
                results.put(i, Result.refused(reply, session.endpoint()));
            }
        }
        if (results.size() < recipients.size() && data.code() == START_INPUT) {
            return sendMessage();
        }
        if (replies.subList(1, replies.size() - 1).stream().allMatch(Result::endsSession) && mail.isPositive()) {
            throw new SmtpException("RCPT was refused", replies.get(1));
        }
        if (data.code() == START_INPUT || Result.endsSession(data)) {
            // After a 354 with nobody to deliver to, only hanging up avoids sending an empty message.
            session.connection.close();
        }
        return completedFuture(withRest(Result.refused(data, session.endpoint())));
    }

    private CompletableFuture<List<Result>> sendMessage() {
        sentMessage = true;
        return session.connection.data(ownHeaders(), entry.body(), DATA_TIMEOUT).thenApply(reply -> {
            if (Result.endsSession(reply)) {
                throw new SmtpException("the message was refused", reply);
            }
            session.needsReset = !reply.isPositive();
            Endpoint host = session.endpoint();
            return withRest(reply.isPositive() ? Result.delivered(reply, host) : Result.refused(reply, host));
        });
    }

    /** The router has put together only recipients with the same headers. */
    private byte[] ownHeaders() {
        StringBuilder lines = new StringBuilder();
        for (String header : envelope.recipients().get(0).headers()) {
            lines.append(header.replace('\r', ' ').replace('\n', ' ')).append("\r\n");
        }
        return lines.toString().getBytes(UTF_8);
    }

    private List<Result> withRest(Result rest) {
        return IntStream.range(0, recipients.size())
                .mapToObj(i -> results.getOrDefault(i, rest))
                .toList();
    }
}
