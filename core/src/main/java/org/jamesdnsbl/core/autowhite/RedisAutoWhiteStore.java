package org.jamesdnsbl.core.autowhite;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jamesdnsbl.core.store.Redis;

/**
 * Two sorted sets by time: the correspondents, and the addresses that were removed. The second keeps another node's
 * file from bringing a removed address back.
 */
final class RedisAutoWhiteStore implements AutoWhiteStore {
    private static final String PUT = """
            local function score(key, address) return tonumber(redis.call('ZSCORE', key, address) or -1) end
            for i = 2, #ARGV, 2 do
              local address, time = ARGV[i], tonumber(ARGV[i + 1])
              if ARGV[1] == 'anew' then redis.call('ZREM', KEYS[2], address) end
              if time > score(KEYS[1], address) and time > score(KEYS[2], address) then
                redis.call('ZADD', KEYS[1], ARGV[i + 1], address)
              end
            end
            """;

    private static final String REMOVE = """
            local removed = {}
            for i = 2, #ARGV do
              local time = redis.call('ZSCORE', KEYS[1], ARGV[i])
              redis.call('ZADD', KEYS[2], math.max(tonumber(ARGV[1]), tonumber(time or 0)), ARGV[i])
              if redis.call('ZREM', KEYS[1], ARGV[i]) == 1 then table.insert(removed, ARGV[i]) end
            end
            return removed
            """;

    private static final String EXPIRE = """
            for _, key in ipairs(KEYS) do redis.call('ZREMRANGEBYSCORE', key, '-inf', ARGV[1]) end
            """;

    /** Returns addresses and times in turn, and last the next cursor. */
    private static final String SCAN = """
            local step = redis.call('ZSCAN', KEYS[1], ARGV[1], 'COUNT', ARGV[2])
            table.insert(step[2], step[1])
            return step[2]
            """;

    private final Redis redis;
    private final List<String> keys;

    /** @param name of the file, as the configuration of every node gives it */
    RedisAutoWhiteStore(Redis redis, String name) {
        this.redis = redis;
        this.keys = List.of("autowhite:entries:" + name, "autowhite:removed:" + name);
    }

    @Override
    public OptionalLong lastMessage(String address) {
        return redis.run("return {redis.call('ZSCORE', KEYS[1], ARGV[1]) or nil}", keys, List.of(address)).stream()
                .mapToLong(RedisAutoWhiteStore::time)
                .findFirst();
    }

    @Override
    public void put(Correspondent correspondent) {
        putAll(List.of(correspondent));
    }

    /** For what was just learned or added: it lifts an earlier removal. */
    void putAll(List<Correspondent> entries) {
        put("anew", entries);
    }

    /** For what a file has held for some time: an address that was removed since stays out. */
    void merge(List<Correspondent> entries) {
        put("merge", entries);
    }

    private void put(String how, List<Correspondent> entries) {
        List<Object> arguments = new ArrayList<>(List.of(how));
        entries.forEach(entry -> arguments.addAll(List.of(entry.address(), entry.lastMessage())));
        redis.run(PUT, keys, arguments);
    }

    @Override
    public boolean remove(String address, long now) {
        return removeAll(List.of(address), now) > 0;
    }

    int removeAll(List<String> addresses, long now) {
        List<Object> arguments = new ArrayList<>(List.of(now));
        arguments.addAll(addresses);
        return redis.run(REMOVE, keys, arguments).size();
    }

    @Override
    public void expire(long upTo) {
        redis.run(EXPIRE, keys, List.of(upTo));
    }

    @Override
    public void forEach(Consumer<Correspondent> visitor) {
        String cursor = "0";
        do {
            List<String> step = redis.run(SCAN, keys, List.of(cursor, Redis.BATCH));
            for (int i = 0; i + 1 < step.size(); i += 2) {
                visitor.accept(new Correspondent(step.get(i), time(step.get(i + 1))));
            }
            cursor = step.get(step.size() - 1);
        } while (!cursor.equals("0"));
    }

    private static long time(String score) {
        return (long) Double.parseDouble(score);
    }
}
