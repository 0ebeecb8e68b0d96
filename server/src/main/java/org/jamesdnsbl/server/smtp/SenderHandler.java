package org.jamesdnsbl.server.smtp;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.api.handler.CommandHandler;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.protocols.smtp.core.esmtp.EhloExtension;
import org.jamesdnsbl.adapter.Addresses;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.hooks.Replies;
import org.jamesdnsbl.hooks.Transactions;

/** MAIL. It refuses at once what cannot be stored: a size beyond the limit (RFC 1870), or anything on a full disk. */
record SenderHandler(MailStore store, Transactions transactions, AuthHandler logins)
        implements CommandHandler<SMTPSession>, EhloExtension {
    @Override
    public Collection<String> getImplCommands() {
        return List.of("MAIL");
    }

    @Override
    public List<String> getImplementedEsmtpFeatures(SMTPSession session) {
        return List.of("SIZE " + session.getConfiguration().getMaxMessageSize(), "SMTPUTF8");
    }

    static boolean isInTransaction(SMTPSession session) {
        return session.getAttachment(SMTPSession.SENDER, State.Transaction).isPresent();
    }

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        if (isInTransaction(session)) {
            return Replies.of("503 5.5.1 the sender has been given already");
        }
        try {
            PathArgument argument = PathArgument.parse("FROM", request.getArgument());
            return refusalOf(argument.parameter("SIZE").orElse("0"), session)
                    .<Response>map(Replies::of)
                    .orElseGet(() -> logins.unlessLoginHasEnded(session, () -> begin(session, argument.address())));
        } catch (BadPathException e) {
            return Replies.of("501 5.1.7 bad sender: " + e.getMessage());
        }
    }

    private Optional<String> refusalOf(String announcedSize, SMTPSession session) {
        if (announcedSize.isEmpty() || !CharMatcher.inRange('0', '9').matchesAllOf(announcedSize)) {
            return Optional.of("501 5.5.4 SIZE must be a number of bytes");
        }
        Long size = Longs.tryParse(announcedSize);
        long limit = session.getConfiguration().getMaxMessageSize();
        if (size == null || size > limit) {
            return Optional.of(Reception.tooLarge(limit));
        }
        return store.hasRoomFor(size) ? Optional.empty() : Optional.of(Reception.NO_ROOM);
    }

    private Response begin(SMTPSession session, Address sender) {
        session.setAttachment(SMTPSession.SENDER, Addresses.toJamesSender(sender), State.Transaction);
        transactions.follow(session);
        return Replies.of("250 2.1.0 Sender <" + Printable.line(sender.text()) + "> OK");
    }
}
