package org.jamesdnsbl.server.tls;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.FastThreadLocal;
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
import org.jamesdnsbl.core.address.Network;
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
    private static final FastThreadLocal<HandshakeTurns> TURNS = new FastThreadLocal<>();

    private final Supplier<PemFiles> files;
    private final ScheduledExecutorService thread = Threads.timer("certificate");
    private volatile @Nullable TlsEngines engines;
    private @Nullable CompletableFuture<Boolean> firstLoad;
    private List<Long> loadedVersion = List.of();

    /** @throws UserException if the configured files cannot be used */
    public ServerCertificate(Settings settings, Folders folders) {
        Optional<PemFiles> configured = PemFiles.configured(settings, folders);
        files = () -> configured.orElseGet(() -> SelfSigned.in(folders.data(), settings.hostname()));
        configured.ifPresent(pem -> {
            // A wrong file stops the start; loading the engines need not delay it.
            pem.readKey(pem.readChain().get(0));
            thread.scheduleWithFixedDelay(this::tryToLoad, 0, CHECK_INTERVAL.toSeconds(), TimeUnit.SECONDS);
        });
    }

    /** Whether there is a certificate. A self-signed one is made or read when it is first needed. */
    public synchronized CompletableFuture<Boolean> whenUsable() {
        if (engines != null) {
            return completedFuture(true);
        }
        if (firstLoad == null || firstLoad.isDone()) {
            firstLoad = CompletableFuture.supplyAsync(this::tryToLoad, thread);
        }
        return firstLoad;
    }

    private boolean tryToLoad() {
        try {
            loadIfChanged();
            return true;
        } catch (UserException e) {
            LOG.error("{}{}", e.getMessage(), engines == null ? "" : "; the certificate from before stays in use");
            return false;
        }
    }

    private void loadIfChanged() {
        PemFiles pem = files.get();
        List<Long> version = List.of(
                pem.certificate().toFile().lastModified(), pem.key().toFile().lastModified());
        TlsEngines old = engines;
        if (old != null && version.equals(loadedVersion)) {
            return;
        }
        loadedVersion = version;
        List<X509Certificate> chain = pem.readChain();
        try {
            TlsEngines loaded = new TlsEngines(pem.readKey(chain.get(0)), chain, TlsEngines.isAwsLcFaster());
            engines = loaded;
            LOG.info("STARTTLS uses {} with {}", pem.certificate(), loaded.name());
        } catch (SSLException e) {
            throw new UserException(pem.certificate() + ": cannot be used for TLS: " + Failures.describe(e), e);
        }
        if (old != null) {
            // Not now, since a network thread may be about to begin a handshake with it.
            thread.schedule(old::close, CHECK_INTERVAL.toSeconds(), TimeUnit.SECONDS);
        }
    }

    /**
     * What to put first in a pipeline to begin TLS. Called on the channel's thread, once {@link #whenUsable} is true.
     *
     * @param client whose turn the handshake waits for
     */
    public ChannelHandler handshake(Channel channel, Network client) {
        if (!TURNS.isSet()) {
            TURNS.set(new HandshakeTurns(channel.eventLoop(), System::nanoTime));
        }
        return new HandshakeGate(
                TURNS.get(),
                client.base().getHostAddress(),
                hello -> requireNonNull(engines).handlerFor(hello, channel.alloc()));
    }

    @Override
    public SslHandler sslHandler() {
        return requireNonNull(engines).handlerFor(Unpooled.EMPTY_BUFFER, ByteBufAllocator.DEFAULT);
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
