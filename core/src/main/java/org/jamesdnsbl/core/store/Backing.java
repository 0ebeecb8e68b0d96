package org.jamesdnsbl.core.store;

import java.net.URI;
import java.time.Clock;
import java.util.Optional;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.UserException;

/** The database, Redis if there is one, and the threads that may wait for them. */
public final class Backing implements AutoCloseable {
    private final Database database;
    private final Optional<Redis> redis;
    private final Lanes lanes;
    private final Clock clock;
    private final boolean readOnly;

    private Backing(Folders folders, Database.Use use, Optional<URI> redisUrl, Clock clock) {
        this.database = new Database(folders.data(), use);
        this.redis = redisUrl.map(Redis::new);
        this.lanes = new Lanes(
                redis.isPresent() ? Redis.LANES : 1,
                () -> redis.filter(Redis::isReachable).ifPresent(slow -> slow.lose("it answers too slowly")));
        this.clock = clock;
        this.readOnly = use == Database.Use.READ_ONLY;
    }

    /**
     * Call {@link #start} once the stores have registered their carry-overs.
     *
     * @throws UserException if a later release wrote the database
     */
    public static Backing forServer(Folders folders, Settings settings, Clock clock) {
        Backing backing = new Backing(folders, Database.Use.SERVER, settings.get(Setting.STATE_REDIS), clock);
        backing.database.check();
        return backing;
    }

    /** For one change from the command line, beside a running server or not. End with {@link #requireShared}. */
    public static Backing forCommand(Folders folders, Settings settings, Clock clock) {
        Backing backing = new Backing(folders, Database.Use.COMMAND, settings.get(Setting.STATE_REDIS), clock);
        backing.redis.ifPresent(Redis::connectOnce);
        return backing;
    }

    /** Creates and writes nothing, and does without Redis. */
    public static Backing readOnly(Folders folders, Clock clock) {
        return new Backing(folders, Database.Use.READ_ONLY, Optional.empty(), clock);
    }

    public void start() {
        redis.ifPresent(Redis::monitor);
    }

    /** @throws UserException if there is a Redis and it has missed what the command did */
    public void requireShared() {
        redis.flatMap(Redis::absence).ifPresent(why -> {
            throw new UserException(why + "; this was done for this node only, so repeat it when Redis is back");
        });
    }

    public Database database() {
        return database;
    }

    public Optional<String> databaseFault() {
        return database.fault();
    }

    public Optional<Redis> redis() {
        return redis;
    }

    public Lanes lanes() {
        return lanes;
    }

    public Clock clock() {
        return clock;
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    @Override
    public void close() {
        lanes.close();
        redis.ifPresent(Redis::close);
        database.close();
    }
}
