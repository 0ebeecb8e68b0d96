package org.jamesdnsbl.core.store;

import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLParameters;
import org.jamesdnsbl.core.support.Failures;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.ConnectionPoolConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;

/** The one class that knows the Redis client, so that a node without Redis never loads it. */
final class RedisConnections implements AutoCloseable {
    private final RedisUrl url;
    private final RedisClient client;

    RedisConnections(RedisUrl url, int max, Duration timeout) {
        ConnectionPoolConfig pool = new ConnectionPoolConfig();
        pool.setMaxTotal(max);
        pool.setMaxIdle(max);
        pool.setMaxWait(timeout);
        pool.setJmxEnabled(false);
        // Taken in rotation, every connection carries a heartbeat before Redis could close it as idle.
        pool.setLifo(false);
        pool.setTimeBetweenEvictionRuns(Duration.ZERO);
        SSLParameters checkName = new SSLParameters();
        checkName.setEndpointIdentificationAlgorithm("HTTPS");
        this.url = url;
        this.client = RedisClient.builder()
                .hostAndPort(url.server().host(), url.server().port())
                .poolConfig(pool)
                .clientConfig(DefaultJedisClientConfig.builder()
                        .timeoutMillis((int) timeout.toMillis())
                        .user(url.user())
                        .password(url.password())
                        .database(url.database())
                        .ssl(url.encrypted())
                        .sslParameters(checkName)
                        .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
                        .build())
                .build();
    }

    List<String> run(String script, List<String> keys, List<String> arguments) {
        try {
            return client.eval(script, keys, arguments) instanceof List<?> values
                    ? values.stream().map(String::valueOf).toList()
                    : List.of();
        } catch (JedisException e) {
            throw new Redis.Failure(url.withoutPassword(Failures.describe(e)), e instanceof JedisDataException);
        }
    }

    @Override
    public void close() {
        client.close();
    }
}
