package org.jamesdnsbl.core.greylist;

import java.net.InetAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.Redis;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Judges tries. Redis decides while it is there; the local store follows what this node sees, for when it is not. */
public final class Greylister {
    private static final Logger LOG = LoggerFactory.getLogger(Greylister.class);
    private static final Duration MAX_WAIT = Duration.ofSeconds(5);
    private static final int MAX_RACES = 8;
    private static final GreylistVerdict UNAVAILABLE = GreylistVerdict.of(GreylistVerdict.Status.UNAVAILABLE);

    private final Backing backing;
    private final LocalGreylistStore local;
    private final @Nullable RedisGreylistStore shared;

    /** @throws UserException if a later release wrote {@code greylist.db} */
    public Greylister(Backing backing) {
        this.backing = backing;
        this.local = new LocalGreylistStore(
                backing.openDatabase(LocalGreylistStore.FILE_NAME, LocalGreylistStore.SCHEMA, "greylisted senders"),
                GreylistStore.MAX_ORIGINS);
        this.shared = backing.redis().map(this::join).orElse(null);
    }

    private RedisGreylistStore join(Redis redis) {
        RedisGreylistStore store = new RedisGreylistStore(redis, GreylistStore.MAX_ORIGINS);
        redis.carryOverMeanwhile(() -> {
            long now = backing.clock().millis();
            local.forEach(now, Redis.BATCH, batch -> store.carryOver(batch, now));
        });
        return store;
    }

    /**
     * Judges one try, and remembers it. Never blocks, and the future never fails.
     *
     * @param provenDomain the sender's domain if SPF passed, which then stands for the client's network
     */
    public CompletableFuture<GreylistVerdict> check(
            Customer customer,
            InetAddress client,
            @Nullable String provenDomain,
            Address sender,
            Address recipient,
            Duration delay) {
        GreylistKey key = GreylistKey.of(customer.name(), client, provenDomain);
        String pair = GreylistKey.pair(sender, recipient);
        long now = backing.clock().millis();
        long deadline = System.nanoTime() + MAX_WAIT.toNanos();
        return backing.sideLanes()
                .call(
                        key.origin(),
                        () -> System.nanoTime() - deadline > 0
                                ? UNAVAILABLE
                                : judge(key, now, standing -> standing.after(pair, now, delay.toMillis())))
                .exceptionally(failure -> {
                    // The store has reported its own fault, once.
                    LOG.debug("a try is not greylisted: {}", Failures.describe(failure));
                    return UNAVAILABLE;
                })
                .completeOnTimeout(UNAVAILABLE, MAX_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    }

    private GreylistVerdict judge(GreylistKey key, long now, Function<Standing, Standing.Turn> rule) {
        RedisGreylistStore store = shared;
        if (store == null) {
            return play(local, key, now, rule).verdict();
        }
        return backing.redis()
                .orElseThrow()
                .ask(
                        () -> judgeShared(store, key, now, rule),
                        () -> play(local, key, now, rule).verdict());
    }

    private GreylistVerdict judgeShared(
            GreylistStore store, GreylistKey key, long now, Function<Standing, Standing.Turn> rule) {
        String ours;
        try {
            ours = local.get(key);
        } catch (UserException reportedByTheStore) {
            return play(store, key, now, rule).verdict();
        }
        Standing.Turn turn = play(store, key, now, theirs -> rule.apply(theirs.merge(Standing.parse(ours), now)));
        try {
            if (!turn.next().text().equals(ours)) {
                local.replace(key, ours, turn.next(), now);
            }
        } catch (UserException e) {
            LOG.debug("a try is known to Redis only: {}", Failures.describe(e));
        }
        return turn.verdict();
    }

    /** Tries again when another node has changed the standing meanwhile. */
    private static Standing.Turn play(
            GreylistStore store, GreylistKey key, long now, Function<Standing, Standing.Turn> rule) {
        for (int races = 0; ; races++) {
            String found = store.get(key);
            Standing.Turn turn = rule.apply(Standing.parse(found));
            if (turn.next().text().equals(found) || store.replace(key, found, turn.next(), now) || races == MAX_RACES) {
                return turn;
            }
        }
    }
}
