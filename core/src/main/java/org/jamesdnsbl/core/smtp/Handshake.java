package org.jamesdnsbl.core.smtp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Throwables;
import com.google.common.collect.Comparators;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLParameters;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.tls.TlsRule;

/** From the greeting to the point where MAIL may be sent. */
final class Handshake {
    /** RFC 5321, 4.5.3.2. */
    private static final Duration LONGEST_REPLY = Duration.ofMinutes(5);

    private static final Duration LONGEST_TLS_HANDSHAKE = Duration.ofSeconds(30);
    private static final int CHALLENGE = 334;

    /** The peer offered TLS and could not deliver; it may still take mail in clear. */
    static final class BrokenTls extends RuntimeException {
        private static final long serialVersionUID = 1L;

        BrokenTls(Throwable cause) {
            super("TLS failed: " + Failures.describe(Throwables.getRootCause(cause)), null, false, false);
        }
    }

    /** What all handshakes of one client share. */
    record Means(String ourHostname, ClientTls tls, Executor disk) {}

    private final SmtpConnection connection;
    private final Means means;
    private final SmtpPeer peer;
    private final Deadline deadline;

    Handshake(SmtpConnection connection, Means means, SmtpPeer peer, Deadline deadline) {
        this.connection = connection;
        this.means = means;
        this.peer = peer;
        this.deadline = deadline;
    }

    /** The longest wait for the next reply. */
    Duration patience() {
        return Comparators.min(deadline.remaining(), LONGEST_REPLY);
    }

    CompletableFuture<Void> after(ReplyReader.Lines greeting, boolean tryTls) {
        require(greeting, "refused us in its greeting");
        connection.greetedBy(greeting.texts().get(0));
        return hello().thenCompose(greeted -> tryTls ? secure() : completedFuture(null))
                .thenCompose(secured -> logIn());
    }

    private CompletableFuture<Void> hello() {
        return ask("EHLO " + means.ourHostname()).thenCompose(ehlo -> {
            if (ehlo.reply().isPermanent()) {
                return helo(ehlo.reply());
            }
            require(ehlo, "refused our EHLO");
            connection.offered(ehlo.texts());
            return completedFuture(null);
        });
    }

    private CompletableFuture<Void> helo(Reply toEhlo) {
        connection.offered(List.of());
        return ask("HELO " + means.ourHostname()).handle((helo, failure) -> {
            if (failure != null || !helo.reply().isPositive()) {
                throw new SmtpException("refused our EHLO", toEhlo);
            }
            return null;
        });
    }

    private CompletableFuture<Void> secure() {
        if (connection.supports("STARTTLS")) {
            return means.tls()
                    .context(peer.tls())
                    .thenComposeAsync(this::startTls, connection.channel().eventLoop());
        }
        if (peer.needsTls()) {
            throw new SmtpException("does not offer STARTTLS, and we must not send in clear");
        }
        return completedFuture(null);
    }

    /** Under TLS 1.3 a server's alert comes after our handshake has ended, so the next EHLO is part of the test. */
    private CompletableFuture<Void> startTls(SslContext context) {
        return ask("STARTTLS")
                .thenCompose(answer -> {
                    if (answer.reply().isTransient() && answer.code() != 421 && !peer.needsTls()) {
                        // "454 TLS not available" should leave the session usable in clear (RFC 3207, section 4).
                        return hello();
                    }
                    require(answer, "refused STARTTLS");
                    return encrypt(context).thenCompose(encrypted -> hello());
                })
                .exceptionally(failure -> {
                    if (Failures.unwrap(failure) instanceof SmtpException refusal
                            && refusal.reply().isPresent()
                            && connection.isEncrypted()) {
                        throw refusal;
                    }
                    throw new BrokenTls(failure);
                });
    }

    /** On the network thread, straight from the reply to STARTTLS, so that no clear text can come between. */
    private CompletableFuture<Void> encrypt(SslContext context) {
        if (!connection.isOpen()) {
            throw new SmtpException("the connection ended after STARTTLS");
        }
        SslHandler tls = context.newHandler(
                connection.channel().alloc(),
                peer.endpoint().host(),
                peer.endpoint().port());
        if (peer.tls().level() == TlsRule.Level.VERIFY) {
            SSLParameters parameters = tls.engine().getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            tls.engine().setSSLParameters(parameters);
        }
        // The other half is for the second try, in clear.
        Duration half = deadline.remaining().dividedBy(2);
        tls.setHandshakeTimeoutMillis(
                Math.max(1, Comparators.min(half, LONGEST_TLS_HANDSHAKE).toMillis()));
        CompletableFuture<Void> encrypted = new CompletableFuture<>();
        tls.handshakeFuture().addListener(result -> {
            if (result.isSuccess()) {
                connection.encrypted();
                encrypted.complete(null);
            } else {
                encrypted.completeExceptionally(result.cause());
            }
        });
        connection.channel().pipeline().addFirst(tls);
        return encrypted;
    }

    private CompletableFuture<Void> logIn() {
        SmtpLogin login = peer.login();
        if (login == null) {
            return completedFuture(null);
        }
        return CompletableFuture.supplyAsync(login::password, means.disk())
                .thenCompose(password -> authenticate(login.user(), password))
                .thenAccept(answer -> require(answer, "refused our login"));
    }

    private CompletableFuture<ReplyReader.Lines> authenticate(String user, String password) {
        if (connection.offers("AUTH", "PLAIN")) {
            String response = base64("\0" + user + "\0" + password);
            return ask("AUTH PLAIN " + response).thenCompose(answer -> respond(answer, response));
        }
        if (connection.offers("AUTH", "LOGIN")) {
            return ask("AUTH LOGIN")
                    .thenCompose(answer -> respond(answer, base64(user)))
                    .thenCompose(answer -> respond(answer, base64(password)));
        }
        throw new SmtpException("offers neither AUTH PLAIN nor AUTH LOGIN, and we are to log in");
    }

    private CompletableFuture<ReplyReader.Lines> respond(ReplyReader.Lines answer, String response) {
        return answer.code() == CHALLENGE ? ask(response) : completedFuture(answer);
    }

    private static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }

    private CompletableFuture<ReplyReader.Lines> ask(String line) {
        return connection.send(List.of(line), patience()).get(0);
    }

    private static void require(ReplyReader.Lines answer, String otherwise) {
        if (!answer.reply().isPositive()) {
            throw new SmtpException(otherwise, answer.reply());
        }
    }
}
