package org.jamesdnsbl.server.tls;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class HandshakeTurnsTest {
    /** Each step takes a millisecond of this clock. */
    private final List<String> done = new ArrayList<>();

    @Test
    void aFloodDelaysNeitherAnotherClientsHandshakeNorTheThreadsOtherWork() throws InterruptedException {
        EventLoopGroup threads = new NioEventLoopGroup(1);
        EventLoop thread = threads.next();
        HandshakeTurns turns = new HandshakeTurns(thread, () -> TimeUnit.MILLISECONDS.toNanos(done.size()));
        CountDownLatch flood = new CountDownLatch(200);
        thread.execute(() -> {
            turns.add("flood", () -> thread.execute(() -> done.add("command")));
            for (int i = 0; i < 200; i++) {
                turns.add("flood", () -> {
                    done.add("flood");
                    flood.countDown();
                });
            }
            turns.add("bystander", () -> done.add("bystander"));
        });
        assertThat(flood.await(30, TimeUnit.SECONDS)).isTrue();
        threads.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();

        assertThat(done.subList(0, 6)).containsExactly("bystander", "flood", "flood", "flood", "flood", "command");
    }
}
