package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.james.core.Username;
import org.apache.james.protocols.api.ProtocolSession.AttachmentKey;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.api.Request;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.api.handler.CommandHandler;
import org.apache.james.protocols.api.handler.LineHandler;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.protocols.smtp.core.esmtp.EhloExtension;
import org.jamesdnsbl.core.accounts.Accounts;
import org.jamesdnsbl.core.accounts.LoginTicket;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.LogLine;
import org.jamesdnsbl.hooks.Replies;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** AUTH PLAIN and LOGIN (RFC 4954). James's own accepts them in clear, and checks passwords on the network thread. */
record AuthHandler(Accounts accounts) implements CommandHandler<SMTPSession>, EhloExtension {
    private static final Logger LOG = LoggerFactory.getLogger(AuthHandler.class);
    private static final String WRONG = "535 5.7.8 wrong login or password";
    private static final AttachmentKey<LoginTicket> TICKET = AttachmentKey.of("dnsbl.ticket", LoginTicket.class);

    @Override
    public Collection<String> getImplCommands() {
        return List.of("AUTH");
    }

    @Override
    public List<String> getImplementedEsmtpFeatures(SMTPSession session) {
        return session.isAuthAnnounced() ? List.of("AUTH PLAIN LOGIN") : List.of();
    }

    @Override
    public Response onCommand(SMTPSession session, Request request) {
        if (!session.isAuthAnnounced()) {
            return Replies.of("530 5.7.0 use STARTTLS before AUTH");
        } else if (session.getUsername() != null) {
            return Replies.of("503 5.5.1 already logged in");
        } else if (SenderHandler.isInTransaction(session)) {
            return Replies.of("503 5.5.1 AUTH cannot be part of a mail transaction");
        }
        String[] words =
                Objects.requireNonNullElse(request.getArgument(), "").strip().split("\\s+", 2);
        String initial = words.length == 2 ? words[1] : null;
        return switch (words[0].toUpperCase(Locale.ROOT)) {
            case "PLAIN" -> ask(session, "", initial, credentials -> plain(session, credentials));
            case "LOGIN" ->
                ask(
                        session,
                        "Username:",
                        initial,
                        login -> ask(session, "Password:", null, password -> check(session, login, password)));
            default -> Replies.of("504 5.5.4 the mechanisms are PLAIN and LOGIN");
        };
    }

    private static Response ask(
            SMTPSession session, String prompt, @Nullable String given, Function<String, Response> then) {
        if (given != null) {
            return decoded(given, then);
        }
        // RFC 4954, 4: an answer that is too long ends the exchange, and the next line is a command.
        JamesSession.input(session).ifNextLineIsRefused(session::popLineHandler);
        session.pushLineHandler((LineHandler<SMTPSession>) (same, line) -> {
            session.popLineHandler();
            return decoded(new String(line, US_ASCII).strip(), then);
        });
        return Replies.of("334 " + Base64.getEncoder().encodeToString(prompt.getBytes(US_ASCII)));
    }

    private static Response decoded(String answer, Function<String, Response> then) {
        byte[] bytes;
        try {
            bytes = answer.equals("=") ? new byte[0] : Base64.getDecoder().decode(answer);
        } catch (IllegalArgumentException e) {
            return Replies.of(answer.equals("*") ? "501 5.7.0 AUTH cancelled" : "501 5.5.2 the answer is not base64");
        }
        return then.apply(new String(bytes, UTF_8));
    }

    private Response plain(SMTPSession session, String credentials) {
        String[] fields = credentials.split("\0", -1);
        if (fields.length != 3) {
            return Replies.of("501 5.5.2 PLAIN takes three fields");
        }
        boolean asSomeoneElse = !fields[0].isEmpty() && !fields[0].equalsIgnoreCase(fields[1]);
        return asSomeoneElse ? Replies.of(WRONG) : check(session, fields[1], fields[2]);
    }

    private Response check(SMTPSession session, String login, String password) {
        InetAddress client = session.getRemoteAddress().getAddress();
        CompletableFuture<Supplier<Response>> reply = accounts.logIn(login, password, client)
                .handle((ticket, failure) -> () -> {
                    if (failure != null) {
                        return inDoubt("454", failure);
                    } else if (ticket.isEmpty()) {
                        log("login failed", session, login);
                        return Replies.of(WRONG);
                    }
                    session.setUsername(Username.of(login));
                    session.setAttachment(TICKET, ticket.get(), State.Connection);
                    return Replies.of("235 2.7.0 logged in");
                });
        return Replies.when(session, reply, Supplier::get);
    }

    /** Logs the client out if its account has since been removed, or given another password. */
    Response unlessLoginHasEnded(SMTPSession session, Supplier<Response> command) {
        LoginTicket ticket = session.getAttachment(TICKET, State.Connection).orElse(null);
        if (ticket == null) {
            return command.get();
        }
        CompletableFuture<Supplier<Response>> reply = accounts.honours(ticket).handle((honoured, failure) -> {
            if (failure != null) {
                return () -> inDoubt("451", failure);
            }
            return honoured ? command : () -> logOut(session);
        });
        return Replies.when(session, reply, Supplier::get);
    }

    private static Response logOut(SMTPSession session) {
        log("login ended", session, session.getUsername().asString());
        session.removeAttachment(TICKET, State.Connection);
        session.setUsername(null);
        return Replies.of("530 5.7.0 the login has been changed or removed; log in again");
    }

    private static Response inDoubt(String code, Throwable failure) {
        LOG.info("a login could not be checked: {}", Failures.describe(failure));
        return Replies.of(code + " 4.7.0 logins cannot be checked now; try again later");
    }

    private static void log(String event, SMTPSession session, String login) {
        LOG.info(
                "{}",
                new LogLine(event)
                        .field(
                                "client",
                                InetAddresses.toAddrString(
                                        session.getRemoteAddress().getAddress()))
                        .field("login", login));
    }
}
