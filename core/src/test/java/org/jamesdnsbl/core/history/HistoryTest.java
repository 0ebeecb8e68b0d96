package org.jamesdnsbl.core.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.jamesdnsbl.core.history.HistorySamples.ROOMY;
import static org.jamesdnsbl.core.history.HistorySamples.header;
import static org.jamesdnsbl.core.history.HistorySamples.move;
import static org.jamesdnsbl.core.history.HistorySamples.offer;
import static org.jamesdnsbl.core.history.HistorySamples.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jamesdnsbl.core.queue.Move;
import org.jamesdnsbl.core.queue.Move.Kind;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryTest {
    private static final Offer BOB = offer("Q1", "ann@example.org", "bob@shop.example");

    @TempDir
    Path folder;

    private History start() {
        return History.start(folder, ROOMY, Clock.systemUTC());
    }

    private static void tell(History history, Move... moves) {
        history.moved(List.of(moves)).join();
    }

    private HistoryRow only() {
        List<HistoryRow> rows = rows(folder, "");
        assertThat(rows).hasSize(1);
        return rows.get(0);
    }

    @Test
    void theQueuesWordStandsWhicheverSideSpeaksFirst() {
        try (History history = start()) {
            history.record(BOB, MailState.OPEN, "ok", "accepted", "", HeaderSummary.NONE);
            tell(history);
            assertThat(rows(folder, "")).as("an open transaction").isEmpty();
            tell(history, move(System.currentTimeMillis(), Kind.DELIVERED, BOB, "250 thanks"));
            history.record(
                    offer("Q1", "ann@example.org", "BOB@Shop.example"),
                    MailState.WAITING,
                    "",
                    "taken",
                    "",
                    header("Subject: late"));
            history.record(BOB, MailState.ABANDONED, "", "gone", "", HeaderSummary.NONE);
        }
        assertThat(only().toJson())
                .containsEntry("state", "delivered")
                .containsEntry("subject", "late")
                .containsEntry("reason", "ok");
        assertThat(only().events()).extracting(HistoryEvent::text).containsExactly("accepted", "taken", "250 thanks");
    }

    @Test
    void aRowIsFoundByItsPresentStateAlone() {
        try (History history = start()) {
            history.record(BOB, MailState.REFUSED, "uribl", "550 no", "dnsbl.conf:3", header("Subject: pills"));
            for (Kind kind : List.of(Kind.HELD, Kind.RELEASED, Kind.DELIVERED)) {
                tell(history, move(System.currentTimeMillis(), kind, BOB, "why"));
                MailState now = only().state();
                for (String word : MailState.words()) {
                    assertThat(rows(
                                    folder,
                                    HistoryQuery.of("pills")
                                            .in(MailState.named(word).orElseThrow())))
                            .hasSize(word.equals(now.word()) ? 1 : 0);
                }
            }
        }
        assertThat(only().reason()).isEqualTo("uribl");
    }

    @Test
    void repeatsAreFoldedEvenWithNewSerialNumbersAndAReplayAddsNothing() {
        Move[] tries = new Move[100];
        for (int i = 0; i < tries.length; i++) {
            tries[i] = move(
                    1000 + i, Kind.TRIED, BOB, i % 2 == 0 ? "451 4.3.0 busy [session" + i + "]" : "452 4.2.2 full");
        }
        try (History history = start()) {
            tell(history, tries);
            tell(history, tries);
        }
        assertThat(only().events())
                .containsExactly(
                        new HistoryEvent(1000, 1098, 50, MailState.WAITING, "451 4.3.0 busy [session98]", ""),
                        new HistoryEvent(1001, 1099, 50, MailState.WAITING, "452 4.2.2 full", ""));
    }

    @Test
    void aLongStoryKeepsItsBeginningAndItsEnd() {
        Timeline timeline = new Timeline();
        for (int i = 0; i < 100; i++) {
            timeline.add(i, MailState.WAITING, "try " + i, "");
        }
        assertThat(timeline.events())
                .hasSize(Timeline.MAX_EVENTS)
                .extracting(HistoryEvent::text)
                .startsWith("try 0")
                .endsWith("try 99");
    }

    @Test
    void afterACrashNoRowStaysUnfinished() {
        Offer held = offer("Q2", "ann@example.org", "bob@shop.example");
        Offer open = offer("Q3", "ann@example.org", "bob@shop.example");
        try (History history = start()) {
            history.record(open, MailState.OPEN, "ok", "accepted", "", HeaderSummary.NONE);
            long now = System.currentTimeMillis();
            tell(history, move(now, Kind.WAITING, BOB, "waiting"), move(now, Kind.HELD, held, "no route"));
        }
        try (History history = start()) {
            await().untilAsserted(() -> assertThat(rows(folder, ""))
                    .extracting(row -> row.id() + " " + row.state().word())
                    .containsExactlyInAnyOrder("Q1 delivered", "Q2 deleted", "Q3 abandoned"));
            assertThat(rows(folder, "Q1").get(0).events())
                    .last()
                    .extracting(HistoryEvent::text)
                    .isEqualTo(Reconciler.UNRECORDED);
            tell(history, move(System.currentTimeMillis(), Kind.BOUNCED, BOB, "550 no"));
            assertThat(rows(folder, "Q1").get(0).events())
                    .extracting(HistoryEvent::text)
                    .containsExactly("waiting", "bounced: 550 no");
        }
    }

    @Test
    void subjectsCanBeLeftOut() throws IOException {
        try (History history =
                History.start(folder, new HistoryLimits(Duration.ofDays(1), 1 << 20, false), Clock.systemUTC())) {
            history.record(
                    BOB, MailState.DELIVERED, "ok", "", "", header("From: Ann <a@b.example>\nSubject: diagnosis"));
        }
        assertThat(only().headerFrom()).isEqualTo("Ann <a@b.example>");
        assertThat(rows(folder, "diagnosis")).isEmpty();
        assertThat(new String(Files.readAllBytes(folder.resolve("history.db")), ISO_8859_1))
                .doesNotContain("diagnosis");
    }

    @ParameterizedTest
    @CsvSource({"0, 1000000", "30, 0"})
    void zeroSwitchesItOff(int days, long bytes) {
        try (History history =
                History.start(folder, new HistoryLimits(Duration.ofDays(days), bytes, true), Clock.systemUTC())) {
            history.record(BOB, MailState.REFUSED, "listed", "550 no", "", HeaderSummary.NONE);
            assertThat(history.moved(List.of(move(1, Kind.HELD, BOB, "")))).isCompleted();
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aFileFromALaterReleaseIsLeftAloneAndHoldsUpNothing() throws SQLException, IOException {
        try (HistoryDb db = HistoryDb.open(folder.resolve("history.db"))) {
            Sqlite.execute(db.connection, "PRAGMA user_version = 99");
        }
        byte[] before = Files.readAllBytes(folder.resolve("history.db"));
        try (History history = start()) {
            tell(history, move(1, Kind.HELD, BOB, ""));
            assertThat(history.fault()).get().asString().contains("history.db", "format version 99");
            assertThat(history.dropped()).isEqualTo(1);
        }
        assertThat(folder.resolve("history.db")).hasBinaryContent(before);
    }

    @Test
    void aFloodOfRefusalsLeavesRoomInTheBufferForMailThatWasTaken() {
        NoteBuffer buffer = new NoteBuffer();
        for (int i = 0; i < 50_000; i++) {
            buffer.add(new Note(0, BOB, MailState.REFUSED, "listed", "550 no", "", HeaderSummary.NONE));
        }
        Note taken = new Note(0, BOB, MailState.WAITING, "", "", "", header("Subject: " + "x".repeat(1000)));
        buffer.add(taken);
        List<Note> kept = buffer.take();
        assertThat(kept.get(kept.size() - 1)).isSameAs(taken);
        assertThat(kept.stream().mapToInt(Note::weight).sum()).isLessThanOrEqualTo(NoteBuffer.MAX_BYTES);
        assertThat(buffer.dropped()).isPositive().isEqualTo(50_001 - kept.size());
    }
}
