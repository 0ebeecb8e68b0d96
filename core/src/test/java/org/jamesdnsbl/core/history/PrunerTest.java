package org.jamesdnsbl.core.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.history.HistorySamples.offer;
import static org.jamesdnsbl.core.history.HistorySamples.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrunerTest {
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final long NOW = 1000 * DAY;

    @TempDir
    Path folder;

    private int ids;

    private void add(HistoryDb db, int count, MailState state, long time, long changed) throws SQLException {
        Sqlite.transaction(db.connection, () -> {
            RowBatch batch = new RowBatch(db);
            for (int i = 0; i < count; i++) {
                Offer offer = offer("Q" + ++ids, "s" + ids + "@example.org", "bob@shop.example");
                HistoryRow row = batch.row(offer.id(), time, offer.from(), offer.to());
                row.apply(
                        new Note(
                                changed,
                                offer,
                                state,
                                "why",
                                "an event of the usual length, or nearly",
                                "",
                                HeaderSummary.NONE),
                        true);
            }
            batch.write();
            return true;
        });
    }

    private static void prune(HistoryDb db, long maxBytes, long freeBytes) throws SQLException {
        Pruner pruner = new Pruner(db, new HistoryLimits(Duration.ofDays(30), maxBytes, true), () -> freeBytes);
        int steps = 0;
        while (pruner.prune(NOW)) {
            assertThat(++steps).isLessThan(2000);
        }
    }

    private int count(MailState state) {
        return rows(folder, HistoryQuery.of("").in(state)).size();
    }

    private HistoryDb open() {
        return HistoryDb.open(folder.resolve("history.db"));
    }

    @Test
    void aFloodOfRefusalsPushesOutOnlyRefusals() throws SQLException, IOException {
        try (HistoryDb db = open()) {
            add(db, 500, MailState.DELIVERED, NOW, NOW);
            for (int wave = 0; wave < 8; wave++) {
                add(db, 1500, MailState.REFUSED, NOW, NOW);
                prune(db, 512 << 10, Long.MAX_VALUE / 2);
            }
        }
        assertThat(Files.size(folder.resolve("history.db"))).isLessThanOrEqualTo(512 << 10);
        assertThat(count(MailState.DELIVERED)).isEqualTo(500);
        assertThat(count(MailState.REFUSED)).isBetween(500, 2500);
        assertThat(rows(folder, "Q" + ids)).hasSize(1);
        assertThat(rows(folder, "Q501")).isEmpty();
    }

    @Test
    void refusalsInEveryBatchDoNotShieldTheRest() throws SQLException, IOException {
        try (HistoryDb db = open()) {
            Pruner pruner =
                    new Pruner(db, new HistoryLimits(Duration.ofDays(30), 512 << 10, true), () -> Long.MAX_VALUE / 2);
            for (int batch = 0; batch < 40; batch++) {
                add(db, 150, MailState.DELIVERED, NOW, NOW);
                add(db, 5, MailState.REFUSED, NOW, NOW);
                pruner.prune(NOW);
            }
        }
        assertThat(Files.size(folder.resolve("history.db"))).isLessThanOrEqualTo(512 << 10);
    }

    @Test
    void asTheDiskFillsTheFileShrinksAndMailThatIsStillHereGoesLast() throws SQLException, IOException {
        try (HistoryDb db = open()) {
            add(db, 100, MailState.HELD, NOW, NOW);
            add(db, 5000, MailState.DELIVERED, NOW, NOW);
            prune(db, 1 << 30, 600 << 10);
        }
        assertThat(Files.size(folder.resolve("history.db"))).isLessThanOrEqualTo(200 << 10);
        assertThat(count(MailState.HELD)).isEqualTo(100);
        assertThat(count(MailState.DELIVERED)).isBetween(100, 1000);
    }

    @Test
    void aRowExpiresByItsLastEventUnlessItsMailIsStillHere() throws SQLException {
        long old = NOW - 31 * DAY;
        try (HistoryDb db = open()) {
            add(db, 1, MailState.DELIVERED, NOW + 400 * DAY, NOW + 400 * DAY);
            add(db, 2500, MailState.DELIVERED, old, old);
            add(db, 1, MailState.HELD, old, old);
            add(db, 1, MailState.DELETED, old, NOW - DAY);
            add(db, 1, MailState.DELETED, old, old);
            add(db, 1, MailState.REFUSED, NOW - 29 * DAY, NOW - 29 * DAY);
            prune(db, 1 << 30, Long.MAX_VALUE / 2);
        }
        assertThat(rows(folder, "")).extracting(HistoryRow::id).containsExactly("Q2505", "Q2503", "Q2502", "Q1");
    }
}
