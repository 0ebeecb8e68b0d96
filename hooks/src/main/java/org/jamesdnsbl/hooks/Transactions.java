package org.jamesdnsbl.hooks;

import java.util.Optional;
import java.util.function.Function;
import org.apache.james.core.MaybeSender;
import org.apache.james.core.Username;
import org.apache.james.protocols.api.ProtocolSession;
import org.apache.james.protocols.api.ProtocolSession.AttachmentKey;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.api.handler.DisconnectHandler;
import org.apache.james.protocols.api.handler.ProtocolHandler;
import org.apache.james.protocols.api.handler.ProtocolHandlerResultHandler;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.adapter.Addresses;
import org.jamesdnsbl.core.decision.Envelope;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.support.Printable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps our transaction in step with James's: begun at MAIL, and aborted however James's ends. */
public final class Transactions
        implements ProtocolHandlerResultHandler<Response, SMTPSession>, DisconnectHandler<SMTPSession> {
    private static final Logger LOG = LoggerFactory.getLogger(Transactions.class);

    /** Lies in the connection's state, so that it is still found after James has cleared the transaction's. */
    private static final AttachmentKey<Transaction> OPEN = AttachmentKey.of("dnsbl.transaction", Transaction.class);

    private static final AttachmentKey<MaybeSender> SENDER = AttachmentKey.of("dnsbl.sender", MaybeSender.class);

    private final Engine engine;
    private final Function<SMTPSession, String> ids;

    /** @param ids names a new transaction in the log */
    public Transactions(Engine engine, Function<SMTPSession, String> ids) {
        this.engine = engine;
        this.ids = ids;
    }

    /** The transaction of a session whose MAIL was accepted. */
    public static Transaction of(SMTPSession session) {
        return session.getAttachment(OPEN, State.Connection).orElseThrow();
    }

    /** Makes the caller answerable for the transaction: no disconnect or reset will abort it any more. */
    public static Transaction takeOver(SMTPSession session) {
        return session.removeAttachment(OPEN, State.Connection).orElseThrow();
    }

    @Override
    public Response onResponse(ProtocolSession any, Response response, long executionTime, ProtocolHandler handler) {
        follow((SMTPSession) any);
        return response;
    }

    /** Begins or aborts ours, if James's has begun or ended. A handler that changes it in a later reply calls this. */
    public void follow(SMTPSession session) {
        Optional<MaybeSender> ours = session.getAttachment(SENDER, State.Transaction);
        if (ours.isPresent()) {
            // After a second MAIL James forgets the sender but not the recipients, which a third would inherit.
            session.setAttachment(SMTPSession.SENDER, ours.get(), State.Transaction);
        } else {
            abort(session);
            session.getAttachment(SMTPSession.SENDER, State.Transaction).ifPresent(sender -> begin(session, sender));
        }
    }

    private void begin(SMTPSession session, MaybeSender sender) {
        Username login = session.getUsername();
        Envelope envelope = Envelope.of(
                engine.settings(),
                ids.apply(session),
                Addresses.of(sender),
                session.getRemoteAddress().getAddress(),
                login == null ? null : login.asString(),
                session.isRelayingAllowed());
        Envelope greeted = session.getAttachment(SMTPSession.CURRENT_HELO_NAME, State.Connection)
                .map(envelope::withHelo)
                .orElse(envelope);
        session.setAttachment(OPEN, engine.judge().begin(engine.policy(), greeted), State.Connection);
        session.setAttachment(SENDER, sender, State.Transaction);
    }

    @Override
    public void onDisconnect(@Nullable SMTPSession session) {
        if (session != null) {
            abort(session);
        }
    }

    /** Ends a transaction whose message is refused for a cause that is no finding. Returns the reply. */
    public static String refuse(Transaction transaction, String reply) {
        LOG.info("refused id={}: {}", transaction.envelope().id(), Printable.line(reply));
        transaction.fail(reply);
        return reply;
    }

    public static void abort(SMTPSession session) {
        session.removeAttachment(OPEN, State.Connection).ifPresent(Transaction::abort);
    }
}
