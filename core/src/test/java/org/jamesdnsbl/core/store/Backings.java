package org.jamesdnsbl.core.store;

import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.harness.RedisServer;

/** What the contract tests of the stores stand on. */
public final class Backings {
    private Backings() {}

    public static Backing local(Path folder) {
        return Backing.forCommand(new Folders(folder, folder), Settings.defaults(), new TestClock());
    }

    /** Connected to a Redis that has just been emptied. */
    public static Backing shared(Path folder, RedisServer redis) {
        redis.cli("FLUSHALL");
        Backing backing = Backing.forCommand(new Folders(folder, folder), withRedis(redis.url()), new TestClock());
        backing.requireShared();
        return backing;
    }

    public static Settings withRedis(String url) {
        return Settings.defaults().with(Setting.STATE_REDIS, Optional.of(URI.create(url)));
    }
}
