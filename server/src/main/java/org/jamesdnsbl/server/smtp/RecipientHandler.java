package org.jamesdnsbl.server.smtp;

import java.util.Collection;
import java.util.List;
import org.apache.james.protocols.api.ProtocolSession;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.api.handler.CommandHandler;
import org.apache.james.protocols.api.handler.DisconnectHandler;
import org.apache.james.protocols.api.handler.ProtocolHandler;
import org.apache.james.protocols.api.handler.ProtocolHandlerResultHandler;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.hooks.Replies;
import org.jamesdnsbl.hooks.Transactions;
import org.jspecify.annotations.Nullable;

/** RCPT in the standalone server, whose only mailbox of its own is the postmaster's. */
final class RecipientHandler
        implements CommandHandler<SMTPSession>,
                ProtocolHandlerResultHandler<Response, SMTPSession>,
                DisconnectHandler<SMTPSession> {
    private static final String TOO_MANY = "452 4.5.3 too many recipients; send the rest in another message";
    private static final String NO_MEMORY = "452 4.5.3 too many recipients for now; send the rest in another message";

    private final ClientBudget budget = ClientBudget.of(128L << 20, 15);
    private final Dns dns;
    private final int maxRecipients;
    private final String hostname;
    private final Address operator;

    RecipientHandler(Settings settings, Dns dns) {
        this.dns = dns;
        maxRecipients = settings.get(Setting.SMTP_MAX_RECIPIENTS);
        hostname = settings.hostname();
        operator = settings.notifyAddress();
    }

    @Override
    public Collection<String> getImplCommands() {
        return List.of("RCPT");
    }

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        if (!SenderHandler.isInTransaction(session)) {
            return Replies.of("503 5.5.1 MAIL must come before RCPT");
        } else if (RecipientTally.countIn(session) >= maxRecipients) {
            return Replies.of(TOO_MANY);
        }
        Address recipient;
        try {
            recipient = PathArgument.parse("TO", request.getArgument()).address();
        } catch (BadPathException e) {
            return Replies.of("501 5.1.3 bad recipient: " + e.getMessage());
        }
        if (recipient.isPostmasterOf(hostname)) {
            // RFC 5321, 4.5.1: every server takes mail for <postmaster>.
            return offer(session, recipient, operator, true);
        }
        return recipient.domain().isEmpty()
                ? Replies.of("550 5.1.3 the recipient has no domain")
                : offer(session, recipient, recipient, false);
    }

    private Response offer(SMTPSession session, Address named, Address recipient, boolean local) {
        RecipientTally tally = tallyOf(session);
        if (!tally.tryAdd(recipient)) {
            return Replies.of(NO_MEMORY);
        }
        return Replies.when(session, Transactions.of(session).offer(recipient, local), decided -> {
            if (decided.isStopped()) {
                tally.remove(recipient);
                return Replies.of(decided.verdict().reply());
            }
            ConfirmedName.of(session, dns);
            return Replies.of("250 2.1.5 Recipient <" + Printable.line(named.text()) + "> OK");
        });
    }

    private RecipientTally tallyOf(SMTPSession session) {
        return session.getAttachment(RecipientTally.KEY, State.Connection).orElseGet(() -> {
            RecipientTally tally = new RecipientTally(
                    budget.holdingFor(JamesSession.input(session).client()));
            session.setAttachment(RecipientTally.KEY, tally, State.Connection);
            return tally;
        });
    }

    @Override
    public Response onResponse(ProtocolSession any, Response response, long executionTime, ProtocolHandler handler) {
        SMTPSession session = (SMTPSession) any;
        if (!SenderHandler.isInTransaction(session)) {
            closeTally(session);
        }
        return response;
    }

    @Override
    public void onDisconnect(@Nullable SMTPSession session) {
        if (session != null) {
            closeTally(session);
        }
    }

    static void closeTally(SMTPSession session) {
        session.removeAttachment(RecipientTally.KEY, State.Connection).ifPresent(RecipientTally::close);
    }
}
