package org.jamesdnsbl.server.smtp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.james.core.MailAddress;
import org.apache.james.metrics.api.MetricFactory;
import org.apache.james.protocols.api.BaseRequest;
import org.apache.james.protocols.api.ProtocolSession.AttachmentKey;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.hooks.PolicyRcptHandler;
import org.jamesdnsbl.hooks.Replies;

/** RCPT in the standalone server, whose only mailbox of its own is the postmaster's. */
final class RecipientHandler extends PolicyRcptHandler {
    static final String TOO_MANY = "452 4.5.3 too many recipients; send the rest in another message";

    private static final Set<String> POSTMASTER = Set.of("to:<postmaster>", "to:postmaster");
    private static final AttachmentKey<Boolean> FOR_POSTMASTER = AttachmentKey.of("dnsbl.forPostmaster", Boolean.class);

    private final int maxRecipients;
    private final Address operator;

    RecipientHandler(Settings settings, MetricFactory metrics) {
        super(metrics);
        maxRecipients = settings.get(Setting.SMTP_MAX_RECIPIENTS);
        operator = settings.notifyAddress();
    }

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        if (session.getRcptCount() >= maxRecipients) {
            return Replies.of(TOO_MANY);
        }
        // RFC 5321, 4.5.1: every server takes mail for <postmaster>.
        String argument = request.getArgument();
        boolean forPostmaster = argument != null
                && POSTMASTER.contains(argument.replace(" ", "").toLowerCase(Locale.ROOT));
        session.setAttachment(FOR_POSTMASTER, forPostmaster, State.Transaction);
        return super.onCommand(
                session,
                forPostmaster
                        ? new BaseRequest(request.getCommand(), "TO:<" + operator.text() + ">")
                        : Paths.respelled(request));
    }

    @Override
    protected CompletableFuture<Boolean> isLocal(SMTPSession session, MailAddress recipient) {
        return completedFuture(
                session.getAttachment(FOR_POSTMASTER, State.Transaction).orElse(false));
    }
}
