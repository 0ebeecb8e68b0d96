package org.jamesdnsbl.server.smtp;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.api.handler.CommandHandler;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.protocols.smtp.core.esmtp.EhloExtension;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.forward.Forwarder;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.hooks.Replies;

/** ETRN (RFC 1985): a primary that is back asks for its mail. It goes by the configured route, so anyone may ask. */
record EtrnHandler(Forwarder forwarder) implements CommandHandler<SMTPSession>, EhloExtension {
    private static final List<String> ETRN = List.of("ETRN");

    @Override
    public Collection<String> getImplCommands() {
        return ETRN;
    }

    @Override
    public List<String> getImplementedEsmtpFeatures(SMTPSession session) {
        return ETRN;
    }

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        String argument = Objects.requireNonNullElse(request.getArgument(), "").strip();
        boolean withSubdomains = argument.startsWith("@");
        String domain = Domains.toAscii(withSubdomains ? argument.substring(1) : argument)
                .orElse("");
        if (domain.isEmpty()) {
            return Replies.of("501 5.5.4 ETRN needs a domain");
        } else if (SenderHandler.isInTransaction(session)) {
            return Replies.of("503 5.5.1 ETRN cannot be part of a mail transaction");
        }
        return Replies.of(
                forwarder.flushDomain(domain, withSubdomains)
                        ? "250 2.0.0 trying the mail for " + Printable.line(domain) + " now"
                        : "459 4.7.1 we keep no mail for " + Printable.line(domain));
    }
}
