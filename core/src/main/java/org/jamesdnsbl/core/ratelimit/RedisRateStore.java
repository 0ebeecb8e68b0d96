package org.jamesdnsbl.core.ratelimit;

import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.store.Redis;

/** One sorted set for each login: a member is {@code "id client"}, and its score the time. */
final class RedisRateStore implements RateStore {
    private static final String RESERVE = """
            local uses, at, member, client = KEYS[1], tonumber(ARGV[1]), ARGV[2], ARGV[3]
            local function fits(window, recipients, addresses)
              local since = string.format('(%.0f', at - window)
              if recipients >= 0 and redis.call('ZCOUNT', uses, since, '+inf') >= recipients then return false end
              if addresses <= 0 or client == '' then return addresses ~= 0 end
              -- A busy login nearly always comes from where it just came, which spares reading its whole day.
              for _, use in ipairs(redis.call('ZREVRANGEBYSCORE', uses, '+inf', since, 'LIMIT', 0, 8)) do
                if string.match(use, ' (.*)') == client then return true end
              end
              local seen, count = {[''] = true}, 0
              for _, use in ipairs(redis.call('ZRANGEBYSCORE', uses, since, '+inf')) do
                local other = string.match(use, ' (.*)')
                if other == client then return true end
                if not seen[other] then seen[other], count = true, count + 1 end
              end
              return count < addresses
            end
            local hour, day = tonumber(ARGV[4]), tonumber(ARGV[7])
            redis.call('ZREMRANGEBYSCORE', uses, '-inf', at - day)
            if not (fits(hour, tonumber(ARGV[5]), tonumber(ARGV[6]))
                and fits(day, tonumber(ARGV[8]), tonumber(ARGV[9]))) then return {} end
            redis.call('ZADD', uses, ARGV[1], member)
            redis.call('PEXPIRE', uses, day)
            return {'reserved'}
            """;

    private static final String ADD = """
            for i, uses in ipairs(KEYS) do
              redis.call('ZADD', uses, ARGV[2 * i], ARGV[2 * i + 1])
              redis.call('PEXPIRE', uses, ARGV[1])
            end
            """;

    private final Redis redis;

    RedisRateStore(Redis redis) {
        this.redis = redis;
    }

    @Override
    public boolean reserve(Use use, RateLimit limit) {
        List<Object> arguments = new ArrayList<>(List.of(use.at(), member(use), use.client()));
        arguments.addAll(List.of(Use.HOUR, forLua(limit.recipientsPerHour()), forLua(limit.addressesPerHour())));
        arguments.addAll(List.of(Use.DAY, forLua(limit.recipientsPerDay()), forLua(limit.addressesPerDay())));
        return !redis.run(RESERVE, List.of(key(use)), arguments).isEmpty();
    }

    @Override
    public void keep(Use use) {
        addAll(List.of(use));
    }

    void addAll(List<Use> uses) {
        List<Object> arguments = new ArrayList<>(List.of(Use.DAY));
        uses.forEach(use -> arguments.addAll(List.of(use.at(), member(use))));
        redis.run(ADD, uses.stream().map(RedisRateStore::key).toList(), arguments);
    }

    @Override
    public void release(Use use) {
        redis.run("redis.call('ZREM', KEYS[1], ARGV[1])", List.of(key(use)), List.of(member(use)));
    }

    private static long forLua(long limit) {
        return limit == RateLimit.NONE ? -1 : limit;
    }

    private static String key(Use use) {
        return "rate:" + use.login();
    }

    private static String member(Use use) {
        return use.id() + " " + use.client();
    }
}
