package org.jamesdnsbl.hooks;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.james.core.MailAddress;
import org.apache.james.metrics.api.MetricFactory;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.protocols.smtp.core.RcptCmdHandler;
import org.jamesdnsbl.adapter.Addresses;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Transaction;
import org.slf4j.LoggerFactory;

/** RCPT: James parses the command, we decide without holding the thread, and James's hooks see what we accept. */
public abstract class PolicyRcptHandler extends RcptCmdHandler {
    protected PolicyRcptHandler(MetricFactory metrics) {
        super(metrics);
    }

    /** Whether the recipient is this server's own. Asked only of one that has no route. */
    protected abstract CompletableFuture<Boolean> isLocal(SMTPSession session, MailAddress recipient);

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        Response syntaxError = doFilterChecks(session, request.getCommand(), request.getArgument());
        if (syntaxError != null) {
            return syntaxError;
        }
        MailAddress recipient =
                session.getAttachment(CURRENT_RECIPIENT, State.Transaction).orElseThrow();
        Address address = Addresses.of(recipient);
        Transaction transaction = Transactions.of(session);
        CompletableFuture<Assessment> assessment = transaction.hasRoute(address)
                ? transaction.propose(address, false)
                : isLocal(session, recipient).thenCompose(local -> transaction.propose(address, local));
        return Replies.when(
                session,
                assessment,
                decided -> decided.isStopped()
                        ? Replies.of(decided.verdict().reply())
                        : accept(session, request, address));
    }

    private Response accept(SMTPSession session, Request request, Address address) {
        int before = session.getRcptCount();
        Transaction transaction = Transactions.of(session);
        Response response = askJames(session, request);
        if (session.getRcptCount() > before) {
            transaction.confirm(address);
        } else if (session.getAttachment(SMTPSession.RCPT_LIST, State.Transaction).orElse(List.of()).stream()
                .map(Addresses::of)
                .noneMatch(address::equals)) {
            transaction.withdraw(address, Replies.lastLine(response));
        }
        return response;
    }

    private Response askJames(SMTPSession session, Request request) {
        try {
            return super.onCommand(session, request);
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(PolicyRcptHandler.class).error("a hook of James failed", e);
            return Replies.of(Replies.FAULT);
        }
    }
}
