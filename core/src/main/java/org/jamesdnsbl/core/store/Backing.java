package org.jamesdnsbl.core.store;

import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.sqlite.Schema;
import org.jamesdnsbl.core.support.UserException;

/** The database, Redis if there is one, and the threads that may wait for them. */
public final class Backing implements AutoCloseable {
    private final Database database;
    private final Optional<Redis> redis;
    private final Lanes lanes;
    private final Clock clock;
    private final Path folder;
    private final Database.Use use;
    private final List<Database> otherDatabases = new CopyOnWriteArrayList<>();
    private final Lanes sideLanes;

    private Backing(Folders folders, Database.Use use, Optional<URI> redisUrl, Clock clock) {
        this.database = new Database(folders.data(), use);
        this.redis = redisUrl.map(Redis::new);
        this.lanes = new Lanes(
                redis.isPresent() ? Redis.LANES : 1,
                () -> redis.filter(Redis::isReachable).ifPresent(slow -> slow.lose("it answers too slowly")));
        this.clock = clock;
        this.folder = folders.data();
        this.use = use;
        this.sideLanes = new Lanes("side-state", redis.isPresent() ? Redis.SIDE_LANES : 1, () -> {});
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

    /**
     * Another file in the data folder, used as {@code state.db} is and closed with it.
     *
     * @param contents a plural, for the message that they are kept in memory only
     * @throws UserException if a later release wrote it
     */
    public Database openDatabase(String fileName, Schema schema, String contents) {
        Database other = new Database(folder.resolve(fileName), schema, contents, use);
        otherDatabases.add(other);
        if (use == Database.Use.SERVER) {
            other.check();
        }
        return other;
    }

    /** One line for each database that is in trouble. */
    public List<String> databaseFaults() {
        return Stream.concat(Stream.of(database), otherDatabases.stream())
                .flatMap(each -> each.fault().stream())
                .toList();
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

    /** For work that any stranger can cause. Its backlog delays none on {@link #lanes}, and is not held against Redis. */
    public Lanes sideLanes() {
        return sideLanes;
    }

    public Clock clock() {
        return clock;
    }

    public boolean isReadOnly() {
        return use == Database.Use.READ_ONLY;
    }

    @Override
    public void close() {
        sideLanes.close();
        lanes.close();
        redis.ifPresent(Redis::close);
        database.close();
        otherDatabases.forEach(Database::close);
    }
}
