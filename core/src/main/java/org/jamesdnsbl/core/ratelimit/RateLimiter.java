package org.jamesdnsbl.core.ratelimit;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts recipients for each login. One limiter at a time may write to a data folder. */
public final class RateLimiter {
    private static final Logger LOG = LoggerFactory.getLogger(RateLimiter.class);

    private final Backing backing;
    private final RateStore store;
    private final String idPrefix = Long.toHexString(ThreadLocalRandom.current().nextLong()) + "-";
    private final AtomicLong count = new AtomicLong();

    public RateLimiter(Backing backing) {
        LocalRateStore local = new LocalRateStore(backing.database());
        this.backing = backing;
        this.store = backing.redis()
                .<RateStore>map(redis -> new SharedRateStore(local, redis))
                .orElse(local);
        if (!backing.isReadOnly() && backing.database().exists()) {
            releaseLeftovers(local);
        }
    }

    private void releaseLeftovers(LocalRateStore local) {
        try {
            local.reserved().forEach(store::release);
        } catch (UserException e) {
            LOG.warn("recipients of interrupted transactions still count: {}", Failures.describe(e));
        }
    }

    /**
     * Counts one recipient.
     *
     * @return empty if that would break the limit; fails if the store cannot be written, which calls for a 4xx
     */
    public CompletableFuture<Optional<Reservation>> reserve(
            String login, RateLimit limit, @Nullable InetAddress client) {
        String key = login.toLowerCase(Locale.ROOT);
        String id = idPrefix + Long.toHexString(count.incrementAndGet());
        Use use = new Use(key, backing.clock().millis(), id, client == null ? "" : client.getHostAddress());
        return backing.lanes()
                .call(key, () -> store.reserve(use, limit) ? Optional.of(new Held(use)) : Optional.empty());
    }

    private final class Held implements Reservation {
        private final Use use;
        private final AtomicBoolean settled = new AtomicBoolean();

        Held(Use use) {
            this.use = use;
        }

        @Override
        public void release() {
            settle(store::release);
        }

        @Override
        public CompletableFuture<Void> keep() {
            return settle(store::keep);
        }

        private CompletableFuture<Void> settle(Consumer<Use> how) {
            if (settled.getAndSet(true)) {
                return completedFuture(null);
            }
            return backing.lanes().run(use.login(), () -> how.accept(use)).exceptionally(failure -> {
                // The store has reported its own fault, once.
                LOG.debug("a recipient stays reserved: {}", Failures.describe(failure));
                return null;
            });
        }
    }
}
