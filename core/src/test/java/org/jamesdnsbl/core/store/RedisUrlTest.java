package org.jamesdnsbl.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import org.jamesdnsbl.core.address.Endpoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedisUrlTest {
    @ParameterizedTest
    @CsvSource({
        "redis://mail_redis, mail_redis, 6379, , , 0",
        "redis://kim:a+b%40c@mail_redis:7000/2, mail_redis, 7000, kim, a+b@c, 2",
        "redis://:a@b@redis.example.net, redis.example.net, 6379, , a@b, 0",
        "redis://secret@[::1]:7000/, ::1, 7000, , secret, 0"
    })
    void readsEachPart(String url, String host, int port, String user, String password, int database) {
        assertThat(RedisUrl.of(URI.create(url)))
                .isEqualTo(new RedisUrl(new Endpoint(host, port), false, user, password, database));
    }
}
