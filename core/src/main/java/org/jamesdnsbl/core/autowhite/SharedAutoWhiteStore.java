package org.jamesdnsbl.core.autowhite;

import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jamesdnsbl.core.store.Redis;

/** Redis answers while it is there. The file holds what this node has learned or been given, for when it is not. */
final class SharedAutoWhiteStore implements AutoWhiteStore {
    private final FileAutoWhiteStore local;
    private final RedisAutoWhiteStore shared;
    private final Redis redis;

    SharedAutoWhiteStore(FileAutoWhiteStore local, Redis redis, String name) {
        this.local = local;
        this.shared = new RedisAutoWhiteStore(redis, name);
        this.redis = redis;
    }

    /** Copies the file's entries that are later than the given time to Redis. */
    void carryOver(long after) {
        List<Correspondent> batch = new ArrayList<>();
        local.forEach(entry -> {
            if (entry.lastMessage() > after) {
                batch.add(entry);
            }
            if (batch.size() == Redis.BATCH) {
                shared.merge(batch);
                batch.clear();
            }
        });
        shared.merge(batch);
    }

    /** Passes on an edit of the file. Dropping an expired line is no removal: another node may have a later time. */
    void shareEdit(EntryTable before, EntryTable after, long expiredUpTo, long now) {
        Stream<String> removed = before.entries()
                .filter(entry -> entry.lastMessage() > expiredUpTo)
                .filter(entry -> after.lastMessage(entry.address()).orElse(-1) < entry.lastMessage())
                .map(Correspondent::address);
        Iterators.partition(removed.iterator(), Redis.BATCH)
                .forEachRemaining(batch -> redis.tell(() -> shared.removeAll(batch, now)));
        Stream<Correspondent> added = after.entries()
                .filter(entry -> entry.lastMessage() > expiredUpTo)
                .filter(entry -> before.lastMessage(entry.address()).orElse(-1) != entry.lastMessage());
        Iterators.partition(added.iterator(), Redis.BATCH)
                .forEachRemaining(batch -> redis.tell(() -> shared.putAll(batch)));
    }

    @Override
    public OptionalLong lastMessage(String address) {
        OptionalLong ours = local.lastMessage(address);
        return redis.ask(
                () -> {
                    // The carry-over may not have come this far yet.
                    ours.ifPresent(time -> shared.merge(List.of(new Correspondent(address, time))));
                    return shared.lastMessage(address);
                },
                () -> ours);
    }

    @Override
    public void put(Correspondent correspondent) {
        local.put(correspondent);
        redis.tell(() -> shared.put(correspondent));
    }

    @Override
    public boolean remove(String address, long now) {
        boolean ours = local.remove(address, now);
        return redis.ask(() -> shared.remove(address, now) || ours, () -> ours);
    }

    @Override
    public void expire(long upTo) {
        if (redis.isReachable()) {
            redis.tell(() -> shared.expire(upTo));
        }
        local.expire(upTo);
    }

    @Override
    public void forEach(Consumer<Correspondent> visitor) {
        redis.ask(() -> Optional.of(everyNodesEntries()), Optional::<EntryTable>empty)
                .ifPresentOrElse(all -> all.entries().forEach(visitor), () -> local.forEach(visitor));
    }

    /** Collected first, since a scan may repeat an entry or break off. */
    private EntryTable everyNodesEntries() {
        carryOver(-1);
        EntryTable all = new EntryTable();
        shared.forEach(all::put);
        return all;
    }
}
