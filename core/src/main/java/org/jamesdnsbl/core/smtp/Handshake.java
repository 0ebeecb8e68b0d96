package org.jamesdnsbl.core.smtp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLException;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.support.Failures;

/** From the greeting to the point where MAIL may be sent. */
final class Handshake {
    /** The peer offered TLS and could not deliver; it may still take mail in clear. */
    static final class BrokenTls extends RuntimeException {
        private static final long serialVersionUID = 1L;

        BrokenTls(Throwable cause) {
            super("TLS failed: " + Failures.describe(cause), cause);
        }
    }

    private final SmtpConnection connection;
    private final String ourHostname;
    private final Endpoint peer;
    private final Deadline deadline;

    Handshake(SmtpConnection connection, String ourHostname, Endpoint peer, Deadline deadline) {
        this.connection = connection;
        this.ourHostname = ourHostname;
        this.peer = peer;
        this.deadline = deadline;
    }

    CompletableFuture<Void> after(ReplyReader.Lines greeting, boolean tryTls) {
        require(greeting, "refused us in its greeting");
        connection.greetedBy(greeting.texts().get(0));
        return hello().thenCompose(
                        greeted -> tryTls && connection.supports("STARTTLS") ? startTls() : completedFuture(null));
    }

    private CompletableFuture<Void> hello() {
        return ask("EHLO " + ourHostname).thenCompose(ehlo -> {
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
        return ask("HELO " + ourHostname).handle((helo, failure) -> {
            if (failure != null || !helo.reply().isPositive()) {
                throw new SmtpException("refused our EHLO", toEhlo);
            }
            return null;
        });
    }

    private CompletableFuture<Void> startTls() {
        return ask("STARTTLS").thenCompose(answer -> {
            if (answer.reply().isTransient() && answer.code() != 421) {
                // "454 TLS not available" leaves the session usable in clear (RFC 3207, section 4).
                return completedFuture(null);
            }
            require(answer, "refused STARTTLS");
            return encrypt().thenCompose(encrypted -> hello());
        });
    }

    private CompletableFuture<Void> encrypt() {
        CompletableFuture<Void> encrypted = new CompletableFuture<>();
        SslHandler tls = Tls.CONTEXT.newHandler(connection.channel().alloc(), peer.host(), peer.port());
        // The other half is for the second try, in clear.
        tls.setHandshakeTimeoutMillis(Math.max(1, deadline.remaining().toMillis() / 2));
        tls.handshakeFuture().addListener(result -> {
            if (result.isSuccess()) {
                encrypted.complete(null);
            } else {
                encrypted.completeExceptionally(new BrokenTls(result.cause()));
            }
        });
        if (connection.isOpen()) {
            connection.channel().pipeline().addFirst(tls);
        } else {
            encrypted.completeExceptionally(new BrokenTls(new SmtpException("the connection ended after STARTTLS")));
        }
        return encrypted;
    }

    private CompletableFuture<ReplyReader.Lines> ask(String line) {
        return connection.send(List.of(line), deadline.remaining()).get(0);
    }

    private static void require(ReplyReader.Lines answer, String otherwise) {
        if (!answer.reply().isPositive()) {
            throw new SmtpException(otherwise, answer.reply());
        }
    }

    /** Loaded on first use. Opportunistic TLS takes any certificate, since the alternative is clear text (RFC 7435). */
    private static final class Tls {
        static final SslContext CONTEXT = create();

        private static SslContext create() {
            try {
                return SslContextBuilder.forClient()
                        .sslProvider(SslProvider.JDK)
                        .trustManager(InsecureTrustManagerFactory.INSTANCE)
                        .build();
            } catch (SSLException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
