package org.jamesdnsbl.core.dns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoop;
import io.netty.channel.nio.NioEventLoopGroup;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.harness.DnsServer;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

class QueryPacerTest {
    @Test
    void aBurstLeavesAWindowAtATimeAndTheNewestQueryOvertakesIt() {
        Duration timeout = Duration.ofMinutes(5);
        EventLoop loop = new NioEventLoopGroup(1).next();
        try (DnsServer server = DnsServer.start().drop("*.flood.example")) {
            List<Resolver> resolvers = List.of(new Resolver(server.socketAddress(), loop, timeout, false));
            QueryPacer pacer = new QueryPacer(loop);

            loop.execute(() -> {
                for (int i = 0; i <= 120; i++) {
                    Name name = Name.fromConstantString(i < 120 ? i + ".flood.example." : "link.example.");
                    pacer.add(new DnsQuery(new DnsQuestion(name, Type.A), resolvers, loop), timeout.toNanos());
                }
            });

            await().until(() -> server.queries().size() == 121);
            assertThat(server.queries().indexOf("A link.example")).isEqualTo(QueryPacer.WINDOW);
        } finally {
            loop.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        }
    }
}
