package org.jamesdnsbl.hooks;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import javax.inject.Inject;
import org.apache.james.core.MailAddress;
import org.apache.james.domainlist.api.DomainList;
import org.apache.james.domainlist.api.DomainListException;
import org.apache.james.metrics.api.MetricFactory;
import org.apache.james.protocols.api.ProtocolSession;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.api.StartTlsResponse;
import org.apache.james.protocols.api.handler.DisconnectHandler;
import org.apache.james.protocols.api.handler.LineHandler;
import org.apache.james.protocols.api.handler.ProtocolHandler;
import org.apache.james.protocols.api.handler.ProtocolHandlerResultHandler;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.protocols.smtp.core.AbstractAuthRequiredToRelayRcptHook;
import org.apache.james.protocols.smtp.core.DataLineFilter;
import org.apache.james.protocols.smtp.hook.HookResult;
import org.apache.james.protocols.smtp.hook.RcptHook;
import org.apache.james.smtpserver.JamesMessageHook;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.Addresses;
import org.jamesdnsbl.adapter.FitsJames;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.engine.Engine;
import org.jspecify.annotations.Nullable;

/** All our SMTP stages for a stock James, as one handler. It must be the first in {@code smtpserver.xml}. */
@FitsJames
public final class DnsblHooks extends PolicyRcptHandler
        implements ProtocolHandlerResultHandler<Response, SMTPSession>,
                DisconnectHandler<SMTPSession>,
                DataLineFilter,
                JamesMessageHook {
    private final Engine engine;
    private final DomainList domains;
    private final Transactions transactions;
    private final EndOfData endOfData;

    @Inject
    public DnsblHooks(SharedEngine shared, DomainList domains, MetricFactory metrics) {
        super(metrics);
        this.engine = shared.get();
        this.domains = domains;
        // With James's name for the connection, an id is found in James's log too, and differs between nodes.
        QueueIds ids = new QueueIds(engine.clock());
        this.transactions = new Transactions(engine, session -> ids.next() + "-" + session.getSessionID());
        this.endOfData = new EndOfData(engine);
    }

    @Override
    protected CompletableFuture<Boolean> isLocal(SMTPSession session, MailAddress recipient) {
        // The list of domains may be in a database.
        return completedFuture(recipient.getDomain())
                .thenApplyAsync(
                        domain -> {
                            try {
                                return domains.containsDomain(domain);
                            } catch (DomainListException e) {
                                throw new CompletionException(e);
                            }
                        },
                        engine.judge().disk());
    }

    @Override
    protected String getDefaultDomain() {
        try {
            return domains.getDefaultDomain().name();
        } catch (DomainListException e) {
            return super.getDefaultDomain();
        }
    }

    /** James's relay check knows only its own domains, so it is left out for a routed recipient, and only then. */
    @Override
    protected HookResult callHook(RcptHook hook, SMTPSession session, String parameters) {
        MailAddress recipient = session.getAttachment(CURRENT_RECIPIENT, ProtocolSession.State.Transaction)
                .orElseThrow();
        boolean ours = hook instanceof AbstractAuthRequiredToRelayRcptHook
                && Transactions.of(session).hasRoute(Addresses.of(recipient));
        return ours ? HookResult.DECLINED : super.callHook(hook, session, parameters);
    }

    /** James calls this after the greeting too. */
    @Override
    public Response onResponse(
            ProtocolSession session, Response response, long executionTime, ProtocolHandler handler) {
        HeldLines lines = HeldLines.of((SMTPSession) session);
        if (response instanceof StartTlsResponse) {
            lines.dropPlainText();
        }
        return transactions.onResponse(session, response, executionTime, handler);
    }

    @Override
    public void onDisconnect(@Nullable SMTPSession session) {
        transactions.onDisconnect(session);
    }

    @Override
    public @Nullable Response onLine(SMTPSession session, byte[] line, LineHandler<SMTPSession> next) {
        return endOfData.onLine(session, line, next);
    }

    @Override
    public HookResult onMessage(SMTPSession session, Mail mail) {
        endOfData.attachFindings(session, mail);
        return HookResult.DECLINED;
    }
}
