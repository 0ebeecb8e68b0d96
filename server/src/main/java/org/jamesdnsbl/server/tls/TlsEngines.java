package org.jamesdnsbl.server.tls;

import com.google.common.collect.ImmutableSet;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.OpenSslContextOption;
import io.netty.handler.ssl.OpenSslX509KeyManagerFactory;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jamesdnsbl.core.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One certificate in two engines: BoringSSL for speed, and the JDK's for what BoringSSL cannot serve. */
final class TlsEngines implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TlsEngines.class);
    private static final List<String> PROTOCOLS = List.of("TLSv1.3", "TLSv1.2");
    private static final int MAX_SESSIONS = 2000;

    /** In our order of preference, with their numbers on the wire. */
    private enum Suite {
        TLS_AES_128_GCM_SHA256(0x1301),
        TLS_AES_256_GCM_SHA384(0x1302),
        TLS_CHACHA20_POLY1305_SHA256(0x1303),
        TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256(0xC02B),
        TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256(0xC02F),
        TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384(0xC02C),
        TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384(0xC030),
        TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256(0xCCA9),
        TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256(0xCCA8),
        TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA(0xC009),
        TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA(0xC013),
        TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA(0xC00A),
        TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA(0xC014),
        TLS_RSA_WITH_AES_128_GCM_SHA256(0x009C),
        TLS_RSA_WITH_AES_256_GCM_SHA384(0x009D),
        TLS_RSA_WITH_AES_128_CBC_SHA(0x002F),
        TLS_RSA_WITH_AES_256_CBC_SHA(0x0035);

        private final int number;

        Suite(int number) {
            this.number = number;
        }

        boolean fits(PrivateKey key) {
            return !name().contains("_WITH_")
                    || name().contains(key.getAlgorithm().equals("EC") ? "ECDSA" : "RSA");
        }
    }

    static {
        // The JDK's engine ends the handshake over a name that is no host name. We have one certificate for all.
        System.getProperties().putIfAbsent("jdk.tls.server.disableExtensions", "server_name");
        // Its default of 1,024 bits is refused by today's clients.
        System.getProperties().putIfAbsent("jdk.tls.ephemeralDHKeySize", "2048");
        // Else a client could make us sign again and again, outside its turns.
        System.getProperties().putIfAbsent("jdk.tls.rejectClientInitiatedRenegotiation", "true");
    }

    private final SslContext jdk;
    private final @Nullable SslContext boring;
    private final Set<Integer> boringSuites;
    private final boolean signsByAwsLc;

    TlsEngines(PrivateKey key, List<X509Certificate> chain, boolean preferAwsLc) throws SSLException {
        List<Suite> suites =
                Stream.of(Suite.values()).filter(suite -> suite.fits(key)).toList();
        boringSuites = suites.stream().map(suite -> suite.number).collect(ImmutableSet.toImmutableSet());
        jdk = limited(SslContextBuilder.forServer(key, chain))
                .sslProvider(SslProvider.JDK)
                // Whatever this Java has not disabled, and not only Netty's short list.
                .ciphers(null, IdentityCipherSuiteFilter.INSTANCE_DEFAULTING_TO_SUPPORTED_CIPHERS)
                .build();
        boolean canServe = canBoringSslServe(key);
        Optional<AwsLcKey> signer = canServe && preferAwsLc ? AwsLcKey.of(key) : Optional.empty();
        signsByAwsLc = signer.isPresent();
        boring = canServe
                ? limited(signer.isPresent() ? keyless(signer.get(), chain) : SslContextBuilder.forServer(key, chain))
                        .sslProvider(SslProvider.OPENSSL_REFCNT)
                        .ciphers(suites.stream().map(Suite::name).toList())
                        // Tasks cost time, but without them tcnative's call of a key method crashes the JVM.
                        .option(OpenSslContextOption.USE_TASKS, signsByAwsLc)
                        .build()
                : null;
    }

    static boolean isAwsLcFaster() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.anyMatch(line -> line.contains("avx512ifma"));
        } catch (IOException e) {
            return false;
        }
    }

    private static SslContextBuilder keyless(AwsLcKey signer, List<X509Certificate> chain) throws SSLException {
        try {
            return SslContextBuilder.forServer(
                            OpenSslX509KeyManagerFactory.newKeyless(chain.toArray(X509Certificate[]::new)))
                    .option(OpenSslContextOption.PRIVATE_KEY_METHOD, signer);
        } catch (GeneralSecurityException | IOException e) {
            throw new SSLException(e);
        }
    }

    private static SslContextBuilder limited(SslContextBuilder builder) {
        return builder.protocols(PROTOCOLS).sessionCacheSize(MAX_SESSIONS);
    }

    private static boolean canBoringSslServe(PrivateKey key) {
        if (!OpenSsl.isAvailable()) {
            LOG.warn(
                    "BoringSSL cannot be loaded, so TLS is slower: {}",
                    Failures.describe(OpenSsl.unavailabilityCause()));
            return false;
        }
        return key.getAlgorithm().equals("RSA") || key.getAlgorithm().equals("EC");
    }

    String name() {
        return boring == null ? "the JDK's engine" : signsByAwsLc ? "BoringSSL and AWS-LC" : "BoringSSL";
    }

    /** @param firstBytes what has arrived of the client's hello; it is not consumed */
    SslHandler handlerFor(ByteBuf firstBytes, ByteBufAllocator allocator) {
        SslContext context = boring != null && ClientHello.mayOffer(firstBytes, boringSuites::contains) ? boring : jdk;
        SslHandler handler = context.newHandler(allocator);
        // The connection's own idle timer applies.
        handler.setHandshakeTimeoutMillis(0);
        return handler;
    }

    /** Sessions under way go on. */
    @Override
    public void close() {
        ReferenceCountUtil.release(boring);
    }
}
