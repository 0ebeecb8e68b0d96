package org.jamesdnsbl.core.greylist;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.core.store.Redis;

/** One hash of standings, a sorted set of origins by expiry for each share, and a sorted set of the shares by size. */
final class RedisGreylistStore implements GreylistStore {
    private static final List<String> KEYS = List.of("greylist:origins", "greylist:shares");

    private static final String REPLACE = """
            local origins, shares, now, max = KEYS[1], KEYS[2], ARGV[1], tonumber(ARGV[2])
            local function resize(share)
              local size = redis.call('ZCARD', share)
              if size == 0 then redis.call('ZREM', shares, share) else redis.call('ZADD', shares, size, share) end
            end
            local function drop(share, members)
              for _, member in ipairs(members) do
                redis.call('HDEL', origins, member)
                redis.call('ZREM', share, member)
              end
              resize(share)
            end
            local done = {}
            for i = 3, #ARGV, 7 do
              local origin, expected, standing, expires = ARGV[i], ARGV[i + 1], ARGV[i + 2], ARGV[i + 3]
              local share, other = shares .. ':' .. ARGV[i + 4], shares .. ':' .. ARGV[i + 5]
              local found = redis.call('HGET', origins, origin) or ''
              if found == expected or (ARGV[i + 6] == 'cleared' and string.find(found, ' ')) then
                local lapsed = redis.call('ZRANGEBYSCORE', share, '-inf', now, 'LIMIT', 0, 4)
                if #lapsed > 0 then drop(share, lapsed) end
                if found == '' and redis.call('HLEN', origins) >= max then
                  local largest = redis.call('ZRANGE', shares, -1, -1)[1]
                  if largest then drop(largest, redis.call('ZRANGE', largest, 0, 0)) end
                elseif found ~= '' and redis.call('ZREM', other, origin) == 1 then
                  resize(other)
                end
                redis.call('HSET', origins, origin, standing)
                if redis.call('ZADD', share, expires, origin) == 1 then resize(share) end
                done[1] = 'done'
              end
            end
            return done
            """;

    private final Redis redis;
    private final int maxOrigins;

    RedisGreylistStore(Redis redis, int maxOrigins) {
        this.redis = redis;
        this.maxOrigins = maxOrigins;
    }

    @Override
    public String get(GreylistKey key) {
        return redis.run("return {redis.call('HGET', KEYS[1], ARGV[1]) or ''}", KEYS, List.of(key.origin()))
                .get(0);
    }

    @Override
    public boolean replace(GreylistKey key, String expected, Standing next, long now) {
        List<Object> arguments = new ArrayList<>(List.of(now, maxOrigins));
        arguments.addAll(change(key, expected, next, false));
        return !redis.run(REPLACE, KEYS, arguments).isEmpty();
    }

    /** Adds the origins that Redis lacks, and clears those that only wait there. */
    void carryOver(List<Map.Entry<GreylistKey, Standing>> entries, long now) {
        List<Object> arguments = new ArrayList<>(List.of(now, maxOrigins));
        entries.forEach(entry -> arguments.addAll(
                change(entry.getKey(), "", entry.getValue(), entry.getValue().isCleared())));
        redis.run(REPLACE, KEYS, arguments);
    }

    private static List<Object> change(GreylistKey key, String expected, Standing next, boolean beatsWaiting) {
        return List.of(
                key.origin(),
                expected,
                next.text(),
                next.expires(),
                share(key, next.isCleared()),
                share(key, !next.isCleared()),
                beatsWaiting ? "cleared" : "");
    }

    private static String share(GreylistKey key, boolean cleared) {
        return (cleared ? "cleared:" : "waiting:") + key.customer();
    }
}
