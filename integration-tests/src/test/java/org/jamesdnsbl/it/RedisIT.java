package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.RedisServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Two server processes on one redis-server. */
class RedisIT {
    private static final String BOB = "bob@one.example";
    private static final String REDIS_PASSWORD = "never-in-the-log";
    private static final int LIMIT = 25;

    @AutoClose
    private static final RedisServer REDIS = RedisServer.start("--requirepass", REDIS_PASSWORD);

    @RegisterExtension
    private static final MailLab A = node();

    @RegisterExtension
    private static final MailLab B = node();

    private static MailLab node() {
        return MailLab.standalone()
                .setting("state.redis", "redis://:" + REDIS_PASSWORD + "@127.0.0.1:" + REDIS.port())
                .setting("auth.require_tls", "false")
                .policy("""
                        context one {
                            dnsbl bl bl.test "listed"; dnsbl_list bl;
                            rate_limit { kim %d; lee 1; };
                            env_to { one.example; }; relay ${primary:one}; verify ${primary:one};
                            autowhite 90 "one.white";
                        };
                        """.formatted(LIMIT));
    }

    /** Accounts are not shared through Redis: the file is copied. One password serves all, as hashing is slow. */
    @BeforeAll
    static void addAccounts() throws IOException {
        A.cliWithInput(MailLab.PASSWORD, "user", "add", "kim").orFail();
        List<String> lines = new ArrayList<>(Files.readAllLines(A.dataFolder().resolve("users")));
        Stream.of("fred ", "lee ").forEach(login -> lines.add(lines.get(1).replace("kim ", login)));
        Files.write(A.dataFolder().resolve("users"), lines);
        Files.write(B.dataFolder().resolve("users"), lines);
    }

    private static boolean sends(MailLab node, String login, String recipient) {
        try (MailClient client = node.client().login(login, MailLab.PASSWORD)) {
            String reply = client.from(BOB).rcpt(recipient);
            assertThat(reply).matches("(250|450 4.7.1) .*");
            return reply.startsWith("250")
                    && client.data(Messages.text("hello")).startsWith("250");
        }
    }

    private static boolean mayAnswer(MailLab node, String sender) {
        return node.rcpt(node.dns().listedClient("bl.test"), sender, BOB).startsWith("250");
    }

    @Test
    void aLimitHoldsExactlyAcrossBoth() throws Exception {
        List<Callable<Boolean>> attempts = IntStream.range(0, 3 * LIMIT)
                .<Callable<Boolean>>mapToObj(i -> () -> sends(i % 2 == 0 ? A : B, "kim", i + "@example.org"))
                .toList();
        ExecutorService clients = Executors.newFixedThreadPool(12);
        try {
            assertThat(clients.invokeAll(attempts))
                    .extracting(Future::get)
                    .filteredOn(sent -> sent)
                    .hasSize(LIMIT);
        } finally {
            clients.shutdown();
        }
    }

    @Test
    void whatOneLearnsTheOtherKnowsUntilEitherForgetsIt() {
        A.primary("one").reply("gone@one.example", "550 5.1.1 unknown");
        B.primary("one").stop();
        assertThat(B.rcpt("gone@one.example")).startsWith("250");
        assertThat(mayAnswer(B, "pen@example.org")).isFalse();

        assertThat(A.rcpt("gone@one.example")).startsWith("550");
        assertThat(sends(A, "fred", "pen@example.org")).isTrue();
        await().until(() -> B.rcpt("gone@one.example").startsWith("550") && mayAnswer(B, "pen@example.org"));

        A.primary("one").stop();
        B.cli("verify", "forget", "one.example").orFail();
        B.cli("autowhite", "remove", "pen@example.org").orFail();
        assertThat(A.rcpt("gone@one.example")).startsWith("250");
        assertThat(mayAnswer(A, "pen@example.org")).isFalse();
    }

    @Test
    void mailFlowsWhileRedisIsAwayAndTheLogSaysSoOnce() {
        REDIS.stop();
        B.awaitLog("Redis", "mail flows");
        assertThat(sends(A, "lee", "outage@example.org")).isTrue();
        assertThat(sends(A, "lee", "outage@example.org")).isFalse();
        A.gateway().await("outage@example.org");

        REDIS.resume();
        A.awaitLog("Redis", "is back;");
        B.awaitLog("Redis", "is back;");

        assertThat(sends(B, "lee", "outage@example.org")).isFalse();
        await().until(() -> mayAnswer(B, "outage@example.org"));
        assertThat(A.logLines("Redis", "unreachable")).hasSize(1);
        assertThat(A.log() + B.log()).doesNotContain(REDIS_PASSWORD);
    }
}
