package org.jamesdnsbl.server.tls;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.apache.james.protocols.api.ClientAuth;
import org.apache.james.protocols.netty.Encryption;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The certificate in use. The operator's is read at start-up and again when its files change, as after a renewal. */
public final class ServerCertificate implements Encryption {
    private static final Logger LOG = LoggerFactory.getLogger(ServerCertificate.class);
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(30);
    private static final int MAX_SESSIONS = 2000;

    private final Supplier<PemFiles> files;
    private final ScheduledExecutorService thread = Threads.timer("certificate");
    private volatile @Nullable SslContext context;
    private @Nullable CompletableFuture<Boolean> selfSigned;
    private List<Long> loadedVersion = List.of();

    /** @throws UserException if the configured files cannot be used */
    public ServerCertificate(Settings settings, Folders folders) {
        Optional<PemFiles> configured = PemFiles.configured(settings, folders);
        files = () -> configured.orElseGet(() -> SelfSigned.in(folders.data(), settings.hostname()));
        if (configured.isPresent()) {
            loadIfChanged();
            thread.scheduleWithFixedDelay(
                    this::tryToLoad, CHECK_INTERVAL.toSeconds(), CHECK_INTERVAL.toSeconds(), TimeUnit.SECONDS);
        }
    }

    /** Whether there is a certificate. A self-signed one is made or read when it is first needed. */
    public synchronized CompletableFuture<Boolean> whenUsable() {
        if (context != null) {
            return completedFuture(true);
        }
        if (selfSigned == null || selfSigned.isDone()) {
            selfSigned = CompletableFuture.supplyAsync(this::tryToLoad, thread);
        }
        return selfSigned;
    }

    private boolean tryToLoad() {
        try {
            loadIfChanged();
            return true;
        } catch (UserException e) {
            LOG.error("{}{}", e.getMessage(), context == null ? "" : "; the certificate from before stays in use");
            return false;
        }
    }

    private void loadIfChanged() {
        PemFiles pem = files.get();
        List<Long> version = List.of(
                pem.certificate().toFile().lastModified(), pem.key().toFile().lastModified());
        if (context != null && version.equals(loadedVersion)) {
            return;
        }
        loadedVersion = version;
        List<X509Certificate> chain = pem.readChain();
        try {
            context = SslContextBuilder.forServer(pem.readKey(chain.get(0)), chain)
                    .sslProvider(SslProvider.JDK)
                    .sessionCacheSize(MAX_SESSIONS)
                    .build();
            LOG.info("STARTTLS uses {}", pem.certificate());
        } catch (SSLException e) {
            throw new UserException(pem.certificate() + ": cannot be used for TLS: " + Failures.describe(e), e);
        }
    }

    @Override
    public SslHandler sslHandler() {
        return requireNonNull(context).newHandler(ByteBufAllocator.DEFAULT);
    }

    @Override
    public boolean isStartTLS() {
        return true;
    }

    @Override
    public boolean supportsEncryption() {
        return true;
    }

    @Override
    public String[] getEnabledCipherSuites() {
        return new String[0];
    }

    @Override
    public ClientAuth getClientAuth() {
        return ClientAuth.NONE;
    }
}
