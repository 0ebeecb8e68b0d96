package org.jamesdnsbl.core.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.util.List;
import org.jamesdnsbl.core.ratelimit.Reservation;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.store.LogLines;
import org.jamesdnsbl.core.store.TestClock;
import org.jamesdnsbl.core.verify.Verification.Answer;
import org.jamesdnsbl.harness.Primary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateTest {
    private final TestClock clock = new TestClock();

    @TempDir
    private Path data;

    private Node open() {
        return new Node(State.open(new Folders(data, data), Settings.defaults(), clock));
    }

    private Node openReadOnly(Path folder) {
        return new Node(State.readOnly(new Folders(folder, folder), Settings.defaults(), clock));
    }

    private void copyFixtures() throws IOException {
        for (String[] names : new String[][] {{"state-1.db", "state.db"}, {"autowhite-1", "one.white"}}) {
            try (InputStream fixture = getClass().getResourceAsStream("/formats/" + names[0])) {
                Files.copy(fixture, data.resolve(names[1]));
            }
        }
    }

    @Test
    void opensFormat1() throws IOException {
        copyFixtures();

        try (Node node = open()) {
            assertThat(node.recall("here@one.example")).isEqualTo(Answer.REMEMBERED_KNOWN);
            assertThat(node.recall("gone@one.example")).isEqualTo(Answer.REMEMBERED_UNKNOWN);
            assertThat(node.send("fred", 3)).isTrue();
            assertThat(node.send("fred", 3)).isFalse();
            assertThat(node.isWhite("pen@example.org")).isTrue();
            assertThat(node.isWhite("\"two words\"@example.org")).isTrue();
            assertThat(node.state().faults()).isEmpty();
        }
    }

    @Test
    void format1IsUpgradedWithEachDomainAsAShare() throws Exception {
        copyFixtures();
        open().close();

        try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + data.resolve("state.db"));
                ResultSet row =
                        db.createStatement().executeQuery("SELECT group_concat(DISTINCT share) FROM recipient")) {
            assertThat(row.getString(1)).isEqualTo("@one.example");
        }
    }

    @Test
    void aRestartKeepsWhatWasSentAndGivesBackWhatWasOnlyReserved() {
        try (Node node = open()) {
            node.send("Fred", 2);
            node.reserve("FRED", 2).orElseThrow();
            assertThat(node.send("fred", 2)).isFalse();
        }
        try (Node node = open()) {
            assertThat(node.send("fred", 2)).isTrue();
            assertThat(node.send("fred", 2)).isFalse();
        }
    }

    @Test
    void onlyTheFirstOfKeepAndReleaseCounts() {
        try (Node node = open()) {
            node.reserve("fred", 1).orElseThrow().release();
            Reservation sent = node.reserve("fred", 1).orElseThrow();

            sent.keep();
            sent.release();

            assertThat(node.reserve("fred", 1)).isEmpty();
        }
    }

    @Test
    void readingSeesTheStateAndWritesNothing() throws IOException {
        copyFixtures();
        byte[] before = Files.readAllBytes(data.resolve("state.db"));

        try (Primary primary = Primary.start();
                Node node = openReadOnly(data);
                Node bare = openReadOnly(data.resolve("missing"))) {
            assertThat(node.recall("gone@one.example")).isEqualTo(Answer.REMEMBERED_UNKNOWN);
            assertThat(node.isWhite("pen@example.org")).isTrue();
            assertThat(node.send("fred", 2)).isFalse();
            for (Node each : List.of(node, bare)) {
                assertThat(each.send("joe", 1)).isTrue();
                assertThat(each.verify(primary, "new@one.example")).isEqualTo(Answer.KNOWN);
                each.learn("new@example.org");
            }
        }

        assertThat(data.toFile().list()).containsExactlyInAnyOrder("state.db", "one.white");
        assertThat(data.resolve("state.db")).hasBinaryContent(before);
    }

    @Test
    void aNewerFormatStopsStartUp() throws Exception {
        copyFixtures();
        try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + data.resolve("state.db"))) {
            Sqlite.execute(db, "PRAGMA user_version = 99");
        }

        assertThatThrownBy(this::open).hasMessageContaining("state.db: found format version 99");
    }

    @Test
    void aCorruptFileIsReportedAndKeptWhileMemoryStandsIn() throws IOException {
        Path file = Files.writeString(data.resolve("state.db"), "garbage".repeat(1000));

        try (LogLines log = new LogLines();
                Node node = open()) {
            assertThat(node.recall("bob@one.example")).isEqualTo(Answer.COULD_NOT_TELL);
            assertThat(node.send("fred", 1)).isTrue();
            assertThat(node.send("fred", 1)).isFalse();
            assertThat(log.with(file + ": the store is corrupt"))
                    .hasSize(1)
                    .isEqualTo(node.state().faults());
        }
        assertThat(file).hasContent("garbage".repeat(1000));
    }
}
