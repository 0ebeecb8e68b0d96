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
import org.jspecify.annotations.Nullable;

/** Keeps our transaction in step with James's: begun at MAIL, and aborted however James's ends. */
public final class Transactions
        implements ProtocolHandlerResultHandler<Response, SMTPSession>, DisconnectHandler<SMTPSession> {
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
        SMTPSession session = (SMTPSession) any;
        Optional<MaybeSender> ours = session.getAttachment(SENDER, State.Transaction);
        if (ours.isPresent()) {
            // After a second MAIL James forgets the sender but not the recipients, which a third would inherit.
            session.setAttachment(SMTPSession.SENDER, ours.get(), State.Transaction);
        } else {
            abort(session);
            session.getAttachment(SMTPSession.SENDER, State.Transaction).ifPresent(sender -> begin(session, sender));
        }
        return response;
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
        session.setAttachment(OPEN, engine.judge().begin(engine.policy(), envelope), State.Connection);
        session.setAttachment(SENDER, sender, State.Transaction);
    }

    @Override
    public void onDisconnect(@Nullable SMTPSession session) {
        if (session != null) {
            abort(session);
        }
    }

    public static void abort(SMTPSession session) {
        session.removeAttachment(OPEN, State.Connection).ifPresent(Transaction::abort);
    }
}
