package org.jamesdnsbl.core.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.store.Redis;

/**
 * A hash from address to {@code "time status sender"}; for each domain a sorted set of its addresses by expiry; a
 * sorted set of the domains by size; and a sorted set of what was forgotten, by time. Customers have the same two
 * indexes as domains, and a hash from address to customer. An entry that those lack counts against its domain.
 */
final class RedisRecipientStore implements RecipientStore {
    private static final List<String> KEYS = List.of(
            "verify:recipients",
            "verify:domains",
            "verify:forgotten",
            "verify:domain:",
            "verify:forgets",
            "verify:owners",
            "verify:shares",
            "verify:share:");

    private static final String COMMON = """
            local recipients, domains, forgotten, ofDomain, forgets, owners, shares, ofShare = unpack(KEYS)
            local function learned(address)
              return tonumber(string.match(redis.call('HGET', recipients, address) or '-1', '^%S+'))
            end
            local function forgot(scope) return tonumber(redis.call('ZSCORE', forgotten, scope) or -1) end
            local function resize(sizes, of, group)
              local size = redis.call('ZCARD', of .. group)
              if size > 0 then redis.call('ZADD', sizes, size, group) else redis.call('ZREM', sizes, group) end
            end
            local function disown(address)
              local share = redis.call('HGET', owners, address)
              if not share then return end
              redis.call('HDEL', owners, address)
              redis.call('ZREM', ofShare .. share, address)
              resize(shares, ofShare, share)
            end
            local function drop(domain, address)
              redis.call('HDEL', recipients, address)
              redis.call('ZREM', ofDomain .. domain, address)
              resize(domains, ofDomain, domain)
              disown(address)
            end
            """;

    private static final String PUT = COMMON + """
            local function largest(sizes, of)
              local top = redis.call('ZRANGE', sizes, -1, -1, 'WITHSCORES')
              return top[1] and redis.call('ZRANGE', of .. top[1], 0, 0)[1], tonumber(top[2] or 0)
            end
            for i = 2, #ARGV, 6 do
              local domain, address, at, expires, value, share = unpack(ARGV, i, i + 5)
              for _, expired in ipairs(redis.call('ZRANGEBYSCORE', ofDomain .. domain, '-inf', at, 'LIMIT', 0, 2)) do
                drop(domain, expired)
              end
              if tonumber(at) >= learned(address) and tonumber(at) > math.max(forgot(domain), forgot(address)) then
                redis.call('HSET', recipients, address, value)
                redis.call('ZADD', ofDomain .. domain, expires, address)
                resize(domains, ofDomain, domain)
                if share ~= '' then
                  disown(address)
                  redis.call('HSET', owners, address, share)
                  redis.call('ZADD', ofShare .. share, expires, address)
                  resize(shares, ofShare, share)
                end
              end
              for _ = 1, 2 do
                if redis.call('HLEN', recipients) <= tonumber(ARGV[1]) then break end
                local byDomain, domainSize = largest(domains, ofDomain)
                local byShare, shareSize = largest(shares, ofShare)
                local loser = shareSize >= domainSize and byShare or byDomain or address
                drop(string.match(loser, '[^@]*$'), loser)
              end
            end
            """;

    private static final String MARK_FORGOTTEN = COMMON + """
            if forgot(ARGV[1]) >= tonumber(ARGV[2]) then return end
            redis.call('ZREMRANGEBYSCORE', forgotten, '-inf', ARGV[3])
            redis.call('ZADD', forgotten, ARGV[2], ARGV[1])
            redis.call('INCR', forgets)
            """;

    /** One step of a scan: returns the next cursor and the number dropped. */
    private static final String DROP = COMMON + """
            local domain, scope, at, cursor, batch = unpack(ARGV)
            local step, dropped = {'0', {scope}}, 0
            if scope == domain then step = redis.call('ZSCAN', ofDomain .. domain, cursor, 'COUNT', batch) end
            for i = 1, #step[2], 2 do
              local since = learned(step[2][i])
              if since >= 0 and since <= tonumber(at) then
                drop(domain, step[2][i])
                dropped = dropped + 1
              end
            end
            return {step[1], dropped}
            """;

    private final Redis redis;
    private final int maxEntries;

    RedisRecipientStore(Redis redis, int maxEntries) {
        this.redis = redis;
        this.maxEntries = maxEntries;
    }

    @Override
    public Optional<Recollection> get(String address, long now) {
        return redis.run("return {redis.call('HGET', KEYS[1], ARGV[1]) or nil}", KEYS, List.of(address)).stream()
                .map(value -> value.split(" ", 3))
                .map(fields -> new Recollection(
                        address, Recollection.Status.valueOf(fields[1]), Long.parseLong(fields[0]), fields[2]))
                .filter(entry -> entry.expires() > now)
                .findFirst();
    }

    @Override
    public void put(Recollection recollection) {
        putAll(List.of(recollection));
    }

    void putAll(List<Recollection> entries) {
        List<Object> arguments = new ArrayList<>(List.of(maxEntries));
        for (Recollection entry : entries) {
            String value = entry.at() + " " + entry.status() + " " + entry.sender();
            arguments.addAll(
                    List.of(entry.domain(), entry.address(), entry.at(), entry.expires(), value, entry.share()));
        }
        redis.run(PUT, KEYS, arguments);
    }

    @Override
    public int forget(String scope, long at) {
        redis.run(MARK_FORGOTTEN, KEYS, List.of(scope, at, at - Recollection.Status.KNOWN.lifetimeMillis()));
        int dropped = 0;
        String cursor = "0";
        do {
            List<String> step =
                    redis.run(DROP, KEYS, List.of(Recollection.domainOf(scope), scope, at, cursor, Redis.BATCH));
            cursor = step.get(0);
            dropped += Integer.parseInt(step.get(1));
        } while (!cursor.equals("0"));
        return dropped;
    }

    @Override
    public long forgetMark() {
        return Long.parseLong(redis.run("return {redis.call('GET', KEYS[5]) or 0}", KEYS, List.of())
                .get(0));
    }
}
