package org.jamesdnsbl.core.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.autowhite.AutoWhiteEditor;
import org.jamesdnsbl.core.autowhite.Correspondent;
import org.jamesdnsbl.core.ratelimit.Reservation;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.Backings;
import org.jamesdnsbl.core.store.LogLines;
import org.jamesdnsbl.core.store.Redis;
import org.jamesdnsbl.core.store.TestClock;
import org.jamesdnsbl.core.verify.RecipientMemory;
import org.jamesdnsbl.core.verify.Verification.Answer;
import org.jamesdnsbl.harness.Primary;
import org.jamesdnsbl.harness.RedisServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nodes with a data folder each, and one real Redis. */
class SharedStateTest {
    private final TestClock clock = new TestClock();

    @AutoClose
    private final RedisServer redis = RedisServer.start();

    @AutoClose
    private final Primary primary = Primary.start().reply("gone@one.example", "550 5.1.1 no");

    @AutoClose
    private final LogLines log = new LogLines();

    @TempDir
    private Path root;

    private Folders folders(String name) {
        return new Folders(root.resolve(name), root.resolve(name));
    }

    private Node node(String name, String url) {
        return new Node(State.open(folders(name), Backings.withRedis(url), clock));
    }

    private Node node(String name) {
        Node node = node(name, redis.url());
        await().until(node::hasRedis);
        return node;
    }

    private static void teach(Node node, Primary primary) {
        assertThat(node.send("fred", 1)).isTrue();
        assertThat(node.verify(primary, "gone@one.example")).isEqualTo(Answer.UNKNOWN);
        node.learn("pen@example.org");
    }

    private static void assertKnowsIt(Node node) {
        await().until(() ->
                node.isWhite("pen@example.org") && node.recall("gone@one.example") == Answer.REMEMBERED_UNKNOWN);
        assertThat(node.send("fred", 1)).isFalse();
    }

    @Test
    void localStateIsCarriedOverOnFirstUseAndWhenRedisLosesItsData() {
        try (Node alone = new Node(State.open(folders("a"), Settings.defaults(), clock))) {
            teach(alone, primary);
        }
        try (Node a = node("a", redis.url());
                Node b = node("b")) {
            assertThat(a.send("fred", 1)).isFalse();
            assertKnowsIt(b);

            redis.cli("FLUSHALL");
            assertKnowsIt(b);
        }
    }

    @Test
    void anOutageIsToldOnceAndWhatWasLearnedInItIsSharedAfterwards() {
        try (Node a = node("a")) {
            a.send("joe", 1);
            redis.stop();

            assertThat(a.send("joe", 1)).isFalse();
            teach(a, primary);
            assertKnowsIt(a);
            assertThat(a.state().faults()).singleElement().asString().contains("Redis at 127.0.0.1:" + redis.port());

            redis.resume();
            await().until(a::hasRedis);
            try (Node b = node("b")) {
                assertKnowsIt(b);
                assertThat(b.send("joe", 1)).isFalse();
            }
            assertThat(log.with(":" + redis.port(), "mail flows")).hasSize(1);
            assertThat(log.with(":" + redis.port(), "is back;")).hasSize(1);
        }
    }

    @Test
    void aRedisThatHangsIsGivenUpAndCountsNothingTwice() {
        try (Node a = node("a")) {
            Reservation abandoned = a.reserve("fred", 2).orElseThrow();
            redis.cli("CLIENT", "PAUSE", "20000", "WRITE");

            assertThat(a.send("fred", 2)).isTrue();
            assertThat(a.hasRedis()).isFalse();
            abandoned.release();
            assertThat(a.send("joe", 1)).isTrue();

            redis.cli("CLIENT", "UNPAUSE");
            await().until(a::hasRedis);
            assertThat(a.send("fred", 2)).isTrue();
            assertThat(a.send("fred", 2)).isFalse();
        }
    }

    @Test
    void whatADeadNodeHadReservedIsGivenBackWhenItStarts() {
        try (Node b = node("b")) {
            try (Node a = node("a")) {
                a.reserve("fred", 1).orElseThrow();
            }
            assertThat(b.send("fred", 1)).isFalse();

            node("a").close();

            assertThat(b.send("fred", 1)).isTrue();
        }
    }

    @Test
    void aRemovalOnOneNodeHoldsAgainstTheOthersOwnCopy() {
        try (Node a = node("a")) {
            teach(a, primary);
        }
        try (Backing command = Backing.forCommand(folders("b"), Backings.withRedis(redis.url()), clock)) {
            AutoWhiteEditor editor = AutoWhiteEditor.of(folders("b"), command, List.of(Node.WHITE))
                    .get(0);
            List<Correspondent> listed = new ArrayList<>();
            editor.list(listed::add);

            assertThat(listed).extracting(Correspondent::address).containsExactly("pen@example.org");
            assertThat(editor.remove("pen@example.org")).isTrue();
            assertThat(new RecipientMemory(command).forget("one.example")).isEqualTo(1);
        }
        try (Node a = node("a")) {
            assertThat(a.isWhite("pen@example.org")).isFalse();
            assertThat(a.recall("gone@one.example")).isEqualTo(Answer.COULD_NOT_TELL);
        }
    }

    @Test
    void anEditOfOneNodesFileReachesTheOther() throws IOException {
        Path file = Files.createDirectory(root.resolve("a")).resolve("one.white");
        Files.writeString(file, "goes@example.org " + clock.instant().getEpochSecond() + "\n");
        try (Node a = node("a");
                Node b = node("b")) {
            await().until(() -> b.isWhite("goes@example.org"));

            Files.writeString(file, "comes@example.org " + clock.instant().getEpochSecond() + "\n");

            await().until(() -> b.isWhite("comes@example.org") && !b.isWhite("goes@example.org"));
            assertThat(a.isWhite("goes@example.org")).isFalse();
        }
    }

    @Test
    void opensFormat1AndLeavesANewerOneAlone() throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("/formats/redis-1.tsv")) {
            new String(fixture.readAllBytes(), UTF_8).lines().forEach(command -> redis.cli(command.split("\t")));
        }
        try (Node a = node("a")) {
            assertKnowsIt(a);
        }

        redis.cli("SET", "dnsbl:format", "2");
        try (Node a = node("a", redis.url())) {
            assertThat(a.send("joe", 1)).isTrue();
            assertThat(log.with(":" + redis.port(), "format version 2")).hasSize(1);
            assertThat(redis.cli("EXISTS", "dnsbl:rate:joe")).isEqualTo("0");
        }
    }

    @Test
    void usesThePasswordAndDatabaseOfTheUrlAndNeverShowsThePassword() {
        redis.cli("CONFIG", "SET", "requirepass", "s3cret/@");
        String server = "@127.0.0.1:" + redis.port() + "/2";

        assertThat(Redis.problem(URI.create("redis://:s3cret%2F%40" + server))).isEmpty();
        assertThat(Redis.problem(URI.create("redis://:s3cret-wrong" + server)).orElseThrow())
                .contains("WRONGPASS")
                .doesNotContain("s3cret");
        try (Node right = node("a", "redis://default:s3cret%2F%40" + server);
                Node wrong = node("b", "redis://:s3cret-wrong" + server)) {
            assertThat(right.send("fred", 1)).isTrue();
            assertThat(wrong.send("fred", 1)).isTrue();
        }
        assertThat(redis.cli("--no-auth-warning", "-a", "s3cret/@", "-n", "2", "ZCARD", "dnsbl:rate:fred"))
                .isEqualTo("1");
        assertThat(log.with("s3cret")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "REPLICAOF 127.0.0.1 1, READONLY",
        "CONFIG SET maxmemory 1, OOM",
        "ACL SETUSER default -@write, can't run"
    })
    void aRedisThatTakesNoWritesIsAProblem(String command, String complaint) {
        assertThat(Redis.problem(URI.create(redis.url()))).isEmpty();

        redis.cli(command.split(" "));

        assertThat(Redis.problem(URI.create(redis.url())).orElseThrow()).contains(complaint);
    }
}
