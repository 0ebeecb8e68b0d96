package org.jamesdnsbl.core.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLParameters;
import org.jamesdnsbl.core.support.Failures;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.ConnectionPoolConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.exceptions.JedisAccessControlException;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;
import redis.clients.jedis.exceptions.JedisNoScriptException;

/** The one class that knows the Redis client, so that a node without Redis never loads it. */
final class RedisConnections implements AutoCloseable {
    private final RedisUrl url;
    private final RedisClient client;
    private final Map<String, String> digests = new ConcurrentHashMap<>();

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
            return evaluate(script, keys, arguments) instanceof List<?> values
                    ? values.stream().map(String::valueOf).toList()
                    : List.of();
        } catch (JedisException e) {
            throw new Redis.Failure(url.withoutPassword(Failures.describe(e)), e instanceof JedisDataException);
        }
    }

    /** By its digest where Redis knows that, since it would else hash the whole script at each call. */
    private Object evaluate(String script, List<String> keys, List<String> arguments) {
        try {
            return client.evalsha(digests.computeIfAbsent(script, RedisConnections::digest), keys, arguments);
        } catch (JedisNoScriptException | JedisAccessControlException e) {
            return client.eval(script, keys, arguments);
        }
    }

    private static String digest(String script) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(script.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-1", e);
        }
    }

    @Override
    public void close() {
        client.close();
    }
}
