package org.jamesdnsbl.core.verify;

import java.nio.file.Path;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.Backings;
import org.jamesdnsbl.harness.RedisServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;

class RecipientStoreTest {
    @AutoClose
    private static final RedisServer REDIS = RedisServer.start();

    @Nested
    class Local extends RecipientStoreContract {
        @Override
        Backing backing(Path folder) {
            return Backings.local(folder);
        }

        @Override
        RecipientStore store(Backing backing) {
            return new LocalRecipientStore(backing.database(), MAX_ENTRIES);
        }
    }

    @Nested
    class InRedis extends RecipientStoreContract {
        @Override
        Backing backing(Path folder) {
            return Backings.shared(folder, REDIS);
        }

        @Override
        RecipientStore store(Backing backing) {
            return new RedisRecipientStore(backing.redis().orElseThrow(), MAX_ENTRIES);
        }
    }
}
