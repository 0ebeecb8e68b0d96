package org.jamesdnsbl.core.autowhite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.LogLines;
import org.jamesdnsbl.core.store.TestClock;
import org.jamesdnsbl.core.support.Position;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AutoWhiteTest {
    private static final long NOW = TestClock.START.getEpochSecond();
    private static final long DAY = 86_400;
    private static final AutoWhiteRule ONE = rule(90, "one.white");

    private final TestClock clock = new TestClock();
    private final LogLines log = new LogLines();
    private Folders folders;
    private Backing backing;
    private AutoWhite autoWhite;

    private static AutoWhiteRule rule(int days, String file) {
        return new AutoWhiteRule(days, file, new Position("dnsbl.conf", 3, 5));
    }

    @BeforeEach
    void open(@TempDir Path conf, @TempDir Path data) {
        folders = new Folders(conf, data);
        backing = Backing.forServer(folders, Settings.defaults(), clock);
        autoWhite = new AutoWhite(folders, backing);
    }

    @AfterEach
    void close() {
        autoWhite.close();
        backing.close();
        log.close();
    }

    private boolean isWhite(AutoWhiteRule rule, String sender) {
        return autoWhite.isWhite(rule, Address.of(sender)).join();
    }

    private Path inConf(String name, String text) throws IOException {
        return Files.writeString(folders.conf().resolve(name), text);
    }

    @Test
    void aFileThatIsFloodedLeavesRoomForAnother() {
        AutoWhiteRule other = rule(90, "two.white");
        autoWhite.close();
        autoWhite = new AutoWhite(folders, backing, 10_000);
        assertThat(isWhite(ONE, "0@example.org") || isWhite(other, "pen@example.org"))
                .isFalse();

        for (int i = 0; i < 1000; i++) {
            autoWhite.learn(ONE, Address.of(i + "@example.org"));
        }
        autoWhite.learn(other, Address.of("pen@example.org"));
        clock.advance(Duration.ofDays(89));
        autoWhite.learn(ONE, Address.of("0@example.org"));

        assertThat(IntStream.range(0, 1000)
                        .filter(i -> isWhite(ONE, i + "@example.org"))
                        .count())
                .isBetween(40L, 140L);
        assertThat(isWhite(other, "pen@example.org")).isTrue();
        clock.advance(Duration.ofDays(2));
        assertThat(isWhite(ONE, "0@example.org"))
                .as("an entry is still renewed")
                .isTrue();
    }

    @Test
    void aCorrespondentIsWhiteInOneFileForItsDays() {
        AutoWhiteRule nested = rule(90, "autowhite/customers/one");
        autoWhite.use(List.of(nested, ONE));

        autoWhite.learn(nested, Address.of("Pen@Example.org"));

        await().until(() -> Files.exists(folders.data().resolve(nested.file())));
        assertThat(List.of("pen@example.org", "prvs=01ab=PEN@example.org", "pen+tag@example.org"))
                .allMatch(sender -> isWhite(nested, sender));
        assertThat(List.of("pal@example.org", "pen@example.net", "<>")).noneMatch(sender -> isWhite(nested, sender));
        assertThat(isWhite(ONE, "pen@example.org")).isFalse();
        clock.advance(Duration.ofDays(90).minusSeconds(1));
        assertThat(isWhite(nested, "pen@example.org")).isTrue();
        clock.advance(Duration.ofSeconds(1));
        assertThat(isWhite(nested, "pen@example.org")).isFalse();
    }

    @Test
    void statementsThatShareAFileKeepTheirOwnDaysAndTheFileKeepsTheLongest() throws IOException {
        String month = "month@x.example " + (NOW - 30 * DAY) + "\n";
        Path file = inConf(
                "one.white", month + "year@x.example " + (NOW - 365 * DAY) + "\npen@x.example " + (NOW - 5) + "\n");
        AutoWhiteRule brief = rule(7, "./one.white");
        autoWhite.use(List.of(ONE, brief));

        assertThat(isWhite(ONE, "month@x.example")).isTrue();
        assertThat(isWhite(brief, "month@x.example")).isFalse();
        autoWhite.learn(brief, Address.of("pen@x.example"));
        autoWhite.close();

        assertThat(file).hasContent(month + "pen@x.example " + NOW + "\n");
    }

    @Test
    void loadingRewritesNothingAndTheHourlySweepDoes() throws IOException {
        Path file = inConf("one.white", "stale@x.example 5\nnonsense\n");
        autoWhite.use(List.of(ONE));
        isWhite(ONE, "stale@x.example");
        assertThat(file).hasContent("stale@x.example 5\nnonsense\n");

        clock.advance(Duration.ofHours(1));

        await().untilAsserted(() -> assertThat(file).hasContent("nonsense\n"));
        assertThat(log.with(file + ":2: found \"nonsense\"")).hasSize(1);
    }

    @Test
    void anEditFromTheCommandLineIsNoticed() throws IOException {
        inConf("one.white", "goes@x.example " + NOW + "\n");
        autoWhite.use(List.of(ONE));
        assertThat(isWhite(ONE, "goes@x.example")).isTrue();

        AutoWhiteEditor editor =
                AutoWhiteEditor.of(folders, backing, List.of(ONE)).get(0);
        editor.add(List.of("comes@x.example"));
        editor.remove("goes@x.example");

        await().until(() -> isWhite(ONE, "comes@x.example") && !isWhite(ONE, "goes@x.example"));
    }

    @Test
    void anUnwritableFileIsReportedOnceAndGetsItsEntriesWhenMended() throws IOException {
        Path obstacle = Files.writeString(folders.data().resolve("lists"), "");
        AutoWhiteRule blocked = rule(90, "lists/one");
        assertThat(AutoWhiteFiles.problems(folders, List.of(ONE, blocked)))
                .singleElement()
                .asString()
                .startsWith("dnsbl.conf:3:5: ")
                .endsWith("lists is not a folder");

        autoWhite.use(List.of(blocked));
        await().until(() -> autoWhite.faults().size() == 1);
        autoWhite.learn(blocked, Address.of("pen@x.example"));
        assertThat(isWhite(blocked, "pen@x.example")).isTrue();

        Files.delete(obstacle);
        await().until(() -> autoWhite.faults().isEmpty());
        assertThat(folders.data().resolve("lists/one")).hasContent("pen@x.example " + NOW + "\n");
        assertThat(log.with(folders.data().toString(), "cannot write the autowhite file"))
                .hasSize(1);
    }

    @Test
    void aNameThatNoFileCanHaveIsReportedAndSparesTheOthers() {
        AutoWhiteRule impossible = rule(90, "nul\0");
        autoWhite.use(List.of(impossible, ONE));
        await().until(() -> !log.with("cannot use the autowhite file").isEmpty());

        autoWhite.learn(ONE, Address.of("pen@x.example"));

        await().until(() -> isWhite(ONE, "pen@x.example"));
        assertThat(isWhite(impossible, "pen@x.example")).isFalse();
        assertThat(AutoWhiteFiles.problems(folders, List.of(impossible)))
                .singleElement()
                .isIn(log.with("cannot use the autowhite file"));
    }

    @Test
    void aTransactionThatOutlivesItsConfigurationStillTeaches() {
        autoWhite.use(List.of(ONE));
        autoWhite.use(List.of());

        autoWhite.learn(ONE, Address.of("pen@x.example"));
        autoWhite.close();

        assertThat(folders.data().resolve("one.white")).hasContent("pen@x.example " + NOW + "\n");
    }
}
