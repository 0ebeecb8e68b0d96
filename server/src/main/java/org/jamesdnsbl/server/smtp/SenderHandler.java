package org.jamesdnsbl.server.smtp;

import org.apache.james.metrics.api.MetricFactory;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.protocols.smtp.core.MailCmdHandler;

/** James's MAIL, given the address in a spelling that it takes. */
final class SenderHandler extends MailCmdHandler {
    SenderHandler(MetricFactory metrics) {
        super(metrics);
    }

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        return super.onCommand(session, Paths.respelled(request));
    }
}
