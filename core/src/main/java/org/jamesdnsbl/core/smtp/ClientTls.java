package org.jamesdnsbl.core.smtp;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLContext;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.tls.TlsRule;

/**
 * Makes a TLS context for each rule, away from the network thread: it may load a library or read a CA file. The engine
 * is BoringSSL where that is on the class path and built for the platform, and else the JDK's.
 */
final class ClientTls {
    private static final int MAX_CA_FILES = 256;
    /** How soon a renewed CA file is noticed. */
    private static final Duration REREAD = Duration.ofSeconds(30);

    private final Executor disk;
    private final Cache<TlsRule, CompletableFuture<SslContext>> contexts = CacheBuilder.newBuilder()
            .maximumSize(MAX_CA_FILES)
            .expireAfterWrite(REREAD)
            .build();
    private final Cache<TlsRule, CompletableFuture<SslContext>> withoutFile =
            CacheBuilder.newBuilder().build();

    ClientTls(Executor disk) {
        this.disk = disk;
    }

    /** Fails with an {@link SmtpException} if the rule's CA file is of no use. That is not remembered. */
    CompletableFuture<SslContext> context(TlsRule rule) {
        return (rule.caFile().isPresent() ? contexts : withoutFile)
                .asMap()
                .compute(
                        rule,
                        (key, known) -> known == null || known.isCompletedExceptionally()
                                ? CompletableFuture.supplyAsync(() -> create(rule), disk)
                                : known);
    }

    private static SslContext create(TlsRule rule) {
        try {
            SslContextBuilder builder = SslContextBuilder.forClient();
            if (OpenSsl.isAvailable()) {
                builder.sslProvider(SslProvider.OPENSSL);
            } else {
                // Netty's own choice suits browsers. Old mail servers may have nothing but DHE.
                builder.sslProvider(SslProvider.JDK)
                        .ciphers(List.of(SSLContext.getDefault()
                                .getDefaultSSLParameters()
                                .getCipherSuites()));
            }
            Optional<Path> caFile = rule.caFile();
            if (rule.level() != TlsRule.Level.VERIFY) {
                // Any certificate is better than clear text (RFC 7435).
                builder.trustManager(InsecureTrustManagerFactory.INSTANCE);
            } else if (caFile.isPresent()) {
                builder.trustManager(authorities(caFile.get()));
            }
            return builder.build();
        } catch (IOException | GeneralSecurityException e) {
            throw new SmtpException("cannot set up TLS: " + Failures.describe(e));
        }
    }

    private static List<X509Certificate> authorities(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            List<X509Certificate> all = CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
                    .map(X509Certificate.class::cast)
                    .toList();
            if (all.isEmpty()) {
                throw new SmtpException("the CA file " + file + " holds no certificate");
            }
            return all;
        } catch (IOException | GeneralSecurityException e) {
            throw new SmtpException("cannot read the CA file " + file + ": " + Failures.describe(e));
        }
    }
}
