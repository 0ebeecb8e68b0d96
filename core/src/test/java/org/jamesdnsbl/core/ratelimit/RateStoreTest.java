package org.jamesdnsbl.core.ratelimit;

import java.nio.file.Path;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.Backings;
import org.jamesdnsbl.harness.RedisServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;

class RateStoreTest {
    @AutoClose
    private static final RedisServer REDIS = RedisServer.start();

    @Nested
    class Local extends RateStoreContract {
        @Override
        Backing backing(Path folder) {
            return Backings.local(folder);
        }

        @Override
        RateStore store(Backing backing) {
            return new LocalRateStore(backing.database());
        }
    }

    @Nested
    class InRedis extends RateStoreContract {
        @Override
        Backing backing(Path folder) {
            return Backings.shared(folder, REDIS);
        }

        @Override
        RateStore store(Backing backing) {
            return new RedisRateStore(backing.redis().orElseThrow());
        }
    }
}
