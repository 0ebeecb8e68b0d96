package org.jamesdnsbl.server.smtp;

import java.util.Collection;
import java.util.List;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.api.handler.CommandHandler;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.hooks.Replies;

/** A server that does not verify must say 252 (RFC 5321, 7.3). James's 502 would say that it lacks the command. */
final class VrfyHandler implements CommandHandler<SMTPSession> {
    @Override
    public Collection<String> getImplCommands() {
        return List.of("VRFY");
    }

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        return Replies.of(
                request.getArgument() == null
                        ? "501 5.5.4 VRFY needs an address"
                        : "252 2.0.0 addresses are not verified; try RCPT");
    }
}
