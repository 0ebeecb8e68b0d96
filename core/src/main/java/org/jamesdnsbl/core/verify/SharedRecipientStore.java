package org.jamesdnsbl.core.verify;

import java.util.Optional;
import org.jamesdnsbl.core.store.Redis;

/** Redis answers while it is there. The local store holds what this node has learned, for when it is not. */
final class SharedRecipientStore implements RecipientStore {
    private final LocalRecipientStore local;
    private final RedisRecipientStore shared;
    private final Redis redis;

    SharedRecipientStore(LocalRecipientStore local, Redis redis) {
        this.local = local;
        this.shared = new RedisRecipientStore(redis, MAX_ENTRIES);
        this.redis = redis;
        redis.carryOverMeanwhile(() -> {
            local.forgotten().forEach(scope -> shared.forget(scope.getKey(), scope.getValue()));
            local.forEach(Redis.BATCH, shared::putAll);
        });
    }

    @Override
    public Optional<Recollection> get(String address, long now) {
        Optional<Recollection> ours = local.get(address, now);
        return redis.ask(
                () -> {
                    // The carry-over may not have come this far yet.
                    ours.ifPresent(shared::put);
                    return shared.get(address, now);
                },
                () -> ours);
    }

    @Override
    public void put(Recollection recollection) {
        try {
            local.put(recollection);
        } finally {
            // Else the carry-over brings it, and a dictionary attack does not crowd out other missed changes.
            if (redis.isReachable()) {
                redis.tell(() -> shared.put(recollection));
            }
        }
    }

    @Override
    public int forget(String scope, long at) {
        int ours = local.forget(scope, at);
        return redis.ask(() -> Math.max(ours, shared.forget(scope, at)), () -> ours);
    }

    @Override
    public long forgetMark() {
        // Added up, so that the mark is the same with and without Redis where nothing was ever forgotten.
        return local.forgetMark() + (redis.isReachable() ? redis.ask(shared::forgetMark, () -> 0L) : 0);
    }
}
