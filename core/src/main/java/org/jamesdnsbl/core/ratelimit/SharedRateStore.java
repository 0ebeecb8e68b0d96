package org.jamesdnsbl.core.ratelimit;

import org.jamesdnsbl.core.store.Redis;
import org.jamesdnsbl.core.support.UserException;

/** Redis decides while it is there. The local store follows this node's own uses, to decide when it is not. */
final class SharedRateStore implements RateStore {
    private final LocalRateStore local;
    private final RedisRateStore shared;
    private final Redis redis;

    SharedRateStore(LocalRateStore local, Redis redis) {
        this.local = local;
        this.shared = new RedisRateStore(redis);
        this.redis = redis;
        redis.carryOverFirst(() -> local.forEachKept(Redis.BATCH, shared::addAll));
    }

    @Override
    public boolean reserve(Use use, RateLimit limit) {
        return redis.ask(() -> reserveShared(use, limit), () -> reserveAlone(use, limit));
    }

    private boolean reserveShared(Use use, RateLimit limit) {
        try {
            boolean fits = shared.reserve(use, limit);
            if (fits) {
                local.put(use, false);
            }
            return fits;
        } catch (Redis.Failure | UserException e) {
            // A Redis that did not answer in time may yet count the use.
            redis.tell(() -> shared.release(use));
            throw e;
        }
    }

    private boolean reserveAlone(Use use, RateLimit limit) {
        boolean fits = local.reserve(use, limit);
        if (fits) {
            redis.tell(() -> shared.keep(use));
        }
        return fits;
    }

    @Override
    public void keep(Use use) {
        redis.tell(() -> shared.keep(use));
        local.keep(use);
    }

    @Override
    public void release(Use use) {
        redis.tell(() -> shared.release(use));
        local.release(use);
    }
}
