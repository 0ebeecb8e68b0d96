package org.jamesdnsbl.core.greylist;

import java.nio.file.Path;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.Backings;
import org.jamesdnsbl.harness.RedisServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;

class GreylistStoreTest {
    @AutoClose
    private static final RedisServer REDIS = RedisServer.start();

    @Nested
    class Local extends GreylistStoreContract {
        @Override
        Backing backing(Path folder) {
            return Backings.local(folder);
        }

        @Override
        GreylistStore store(Backing backing, int maxOrigins) {
            return new LocalGreylistStore(
                    backing.openDatabase(LocalGreylistStore.FILE_NAME, LocalGreylistStore.SCHEMA, "origins"),
                    maxOrigins);
        }
    }

    @Nested
    class InRedis extends GreylistStoreContract {
        @Override
        Backing backing(Path folder) {
            return Backings.shared(folder, REDIS);
        }

        @Override
        GreylistStore store(Backing backing, int maxOrigins) {
            return new RedisGreylistStore(backing.redis().orElseThrow(), maxOrigins);
        }
    }
}
