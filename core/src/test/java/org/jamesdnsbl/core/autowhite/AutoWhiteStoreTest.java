package org.jamesdnsbl.core.autowhite;

import java.nio.file.Path;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.Backings;
import org.jamesdnsbl.harness.RedisServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;

class AutoWhiteStoreTest {
    @AutoClose
    private static final RedisServer REDIS = RedisServer.start();

    @Nested
    class InAFile extends AutoWhiteStoreContract {
        @Override
        Backing backing(Path folder) {
            return Backings.local(folder);
        }

        @Override
        AutoWhiteStore store(Backing backing, Path folder) {
            return new FileAutoWhiteStore(() -> folder.resolve("one.white"), folder.resolve("lock"));
        }
    }

    @Nested
    class InRedis extends AutoWhiteStoreContract {
        @Override
        Backing backing(Path folder) {
            return Backings.shared(folder, REDIS);
        }

        @Override
        AutoWhiteStore store(Backing backing, Path folder) {
            return new RedisAutoWhiteStore(backing.redis().orElseThrow(), "one.white");
        }
    }
}
