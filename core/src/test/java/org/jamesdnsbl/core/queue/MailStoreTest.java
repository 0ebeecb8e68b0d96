package org.jamesdnsbl.core.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MailStoreTest {
    @TempDir
    Path folder;

    private MailStore store;
    private Lane lane;

    @BeforeEach
    void open() {
        store = MailStore.open(folder, Clock.systemUTC());
        lane = store.openLane("test", () -> {});
    }

    @AfterEach
    void close() {
        store.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 262_144, 262_145, 1 << 20, (1 << 20) + 262_144, 3_000_001})
    void aBodyOfAnySizeComesBackAfterARestart(int size) throws IOException {
        byte[] bytes = random(size);
        accept("one", bytes);

        close();
        open();

        StoredBody body = claim().body();
        assertThat(body.size()).isEqualTo(size);
        assertThat(Arrays.mismatch(body.open().readAllBytes(), bytes)).isEqualTo(-1);
    }

    @Test
    void aBodyIsStoredOnceAndGoesWithItsLastEntry() throws SQLException {
        accept("one", random(1000));
        Entry first = claim();
        store.pass(
                        List.of(envelope("copy")),
                        store.body(first.body().sourceId()).orElseThrow())
                .join();
        assertThat(count("chunk")).isEqualTo(1);

        lane.replace(first, List.of(), List.of()).join();
        assertThat(count("chunk")).isEqualTo(1);

        lane.replace(claim(), List.of(), List.of()).join();
        assertThat(count("chunk")).isZero();
    }

    @Test
    void aBacklogComesOutInOrderAndOnce() {
        List<String> ids = IntStream.range(0, 700).mapToObj(n -> "m" + n).toList();
        ids.stream()
                .map(id -> store.accept(List.of(envelope(id)), MessageBytes.of(new byte[1])))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(ids.stream().map(id -> claim().envelope().id())).containsExactlyElementsOf(ids);
        assertThat(lane.claim()).isEmpty();
    }

    @Test
    void spaceComesBackWhenTheQueueDrains() {
        accept("big", random(8 << 20));

        lane.replace(claim(), List.of(), List.of()).join();

        await().until(() -> Files.size(file()) + Files.size(folder.resolve("queue.db-wal")) < 400_000);
    }

    @Test
    void aBodyThatBreaksOffLeavesNothingAndFailsNobodyElse() throws SQLException {
        CompletableFuture<Void> large = store.accept(List.of(envelope("large")), breakingAfter(2 << 20));
        CompletableFuture<Void> small = store.accept(List.of(envelope("small")), breakingAfter(10));
        accept("sound", random(10));

        assertThatThrownBy(large::join).hasRootCauseMessage("broken");
        assertThatThrownBy(small::join).hasRootCauseMessage("broken");
        await().until(() -> count("chunk") == 1);
        assertThat(count("entry")).isEqualTo(1);
    }

    @Test
    void chunksLeftByACrashAreRemoved() throws SQLException {
        close();
        sql("INSERT INTO upload VALUES (9); INSERT INTO chunk VALUES (9, 0, 0, x'00')");

        open();

        await().until(() -> count("chunk") + count("upload") == 0);
    }

    @Test
    void whileWritesFailNewMailIsRefusedAndFinishedMailIsNotOfferedAgain() throws SQLException {
        accept("old", random(10));
        Entry delivered = claim();
        sql("CREATE TRIGGER no_insert BEFORE INSERT ON entry BEGIN SELECT RAISE(FAIL, 'staged fault'); END;"
                + "CREATE TRIGGER no_delete BEFORE DELETE ON entry BEGIN SELECT RAISE(FAIL, 'staged fault'); END");

        CompletableFuture<Void> removal = lane.replace(delivered, List.of(), List.of());
        assertThatThrownBy(() -> accept("new", random(10))).hasMessageContaining("staged fault");
        assertThat(store.fault()).isPresent();
        await().during(Duration.ofMillis(500)).until(() -> lane.ready() == 0 && !removal.isDone());

        sql("DROP TRIGGER no_insert; DROP TRIGGER no_delete");
        await().until(removal::isDone);
        accept("new", random(10));
        assertThat(claim().envelope().id()).isEqualTo("new");
    }

    @Test
    void mailThatTheOperatorDeletesInFlightStaysDeleted() throws SQLException {
        accept("one", random(10));
        Entry entry = claim();
        try (QueueAdmin admin = store.admin()) {
            assertThat(admin.delete(Shelf.WAITING, MailFilter.id("one"))).isEqualTo(1);
        }
        accept("two", random(10));

        lane.replace(entry, List.of(entry.envelope().deferred(0, "later")), List.of())
                .join();

        assertThat(claim().envelope().id()).isEqualTo("two");
        assertThat(count("entry")).isEqualTo(1);
    }

    @Test
    void aSecondServerIsRefused() {
        assertThatThrownBy(() -> MailStore.open(folder, Clock.systemUTC()))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("in use by another running server");
    }

    @Test
    void aNewerFormatIsRefused() throws SQLException {
        close();
        sql("PRAGMA user_version = 99");

        assertThatThrownBy(this::open).isInstanceOf(UserException.class).hasMessageContaining("version 99");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2 * 4096})
    void aCorruptStoreIsRefusedAndLeftAlone(int offset) throws IOException {
        accept("one", random(10));
        close();
        try (RandomAccessFile damaged = new RandomAccessFile(file().toFile(), "rw")) {
            damaged.seek(offset);
            damaged.write(random(4096));
        }
        byte[] before = Files.readAllBytes(file());

        assertThatThrownBy(this::open).isInstanceOf(UserException.class).hasMessageContaining("corrupt");
        assertThat(file()).hasBinaryContent(before);
    }

    @Test
    void aDamagedBodyIsNeverHandedOut() throws SQLException {
        accept("one", random(10));
        close();
        sql("UPDATE chunk SET bytes = zeroblob(10)");
        open();

        assertThatThrownBy(() -> claim().body().open().read()).hasMessageContaining("checksum");
    }

    private void accept(String id, byte[] body) {
        store.accept(List.of(envelope(id)), MessageBytes.of(body)).join();
    }

    private Envelope envelope(String id) {
        List<Recipient> to = List.of(new Recipient(Address.of("bob@one.example"), List.of()));
        return Envelope.fresh(id, Address.NULL, to, store.now()).in("test", false);
    }

    private Entry claim() {
        return lane.claim()
                .orElseGet(() -> await().pollInterval(Duration.ofMillis(5))
                        .until(lane::claim, Optional::isPresent)
                        .orElseThrow());
    }

    private static MessageBytes breakingAfter(int length) {
        return new MessageBytes() {
            @Override
            public InputStream open() {
                return new SequenceInputStream(new ByteArrayInputStream(new byte[length]), new InputStream() {
                    @Override
                    public int read() throws IOException {
                        throw new IOException("broken");
                    }
                });
            }

            @Override
            public long size() {
                return length + 1;
            }
        };
    }

    private static byte[] random(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }

    private Path file() {
        return folder.resolve("queue.db");
    }

    private long count(String table) throws SQLException {
        try (QueueDb db = new QueueDb(file())) {
            return db.number("SELECT count(*) FROM " + table);
        }
    }

    private void sql(String statements) throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + file())) {
            Sqlite.execute(db, statements);
        }
    }
}
