package org.jamesdnsbl.server.smtp;

import org.apache.james.protocols.api.ProtocolSession;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.protocols.smtp.core.esmtp.StartTlsCmdHandler;
import org.jamesdnsbl.hooks.Replies;
import org.jamesdnsbl.hooks.Transactions;
import org.jamesdnsbl.server.tls.ServerCertificate;

/** STARTTLS that waits for the certificate, which is made in the background on the first start. */
final class StartTlsHandler extends StartTlsCmdHandler {
    private final ServerCertificate certificate;

    StartTlsHandler(ServerCertificate certificate) {
        this.certificate = certificate;
    }

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        return Replies.when(session, certificate.whenUsable(), usable -> {
            Response response =
                    usable ? super.onCommand(session, request) : Replies.of("454 4.7.0 TLS is not available");
            if (response.getRetCode().equals("220")) {
                // RFC 3207, 4.2: nothing that was said in clear counts any more.
                session.removeAttachment(SMTPSession.CURRENT_HELO_MODE, ProtocolSession.State.Connection);
                session.removeAttachment(SMTPSession.CURRENT_HELO_NAME, ProtocolSession.State.Connection);
                session.resetState();
                RecipientHandler.closeTally(session);
                Transactions.abort(session);
            }
            return response;
        });
    }
}
