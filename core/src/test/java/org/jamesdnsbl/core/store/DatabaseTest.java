package org.jamesdnsbl.core.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
    private static final String INSERT = "INSERT INTO forgotten (scope, at) VALUES (?, 1)";
    private static final String COUNT = "SELECT count(*) FROM forgotten";

    @AutoClose
    private final LogLines log = new LogLines();

    @TempDir
    private Path folder;

    @Test
    void aFullDiskIsToldOnceAndPassesWithoutARestart() {
        try (Database database = new Database(folder, Database.Use.SERVER)) {
            database.update(INSERT, "early");
            database.number("PRAGMA max_page_count = 1");

            for (int i = 0; i < 3; i++) {
                assertThatThrownBy(() -> database.update(INSERT, "x".repeat(50_000)))
                        .hasMessageEndingWith("state.db: cannot write: the disk is full");
            }
            assertThat(database.number(COUNT)).isEqualTo(1);
            assertThat(log.with(folder.toString(), "the disk is full")).hasSize(1);

            database.number("PRAGMA max_page_count = 1000");
            assertThat(database.update(INSERT, "x".repeat(50_000))).isEqualTo(1);
            assertThat(database.fault()).isEmpty();
        }
    }

    @Test
    void damageThatShowsOnlyInUseSendsTheServerToMemoryAndFailsACommand() throws IOException {
        try (Database database = new Database(folder, Database.Use.SERVER)) {
            database.update(INSERT, "early");
        }
        Path file = folder.resolve(Database.FILE_NAME);
        byte[] damaged = Files.readAllBytes(file);
        Arrays.fill(damaged, 2 * 4096, damaged.length, (byte) 0x55);
        Files.write(file, damaged);

        try (Database server = new Database(folder, Database.Use.SERVER);
                Database command = new Database(folder, Database.Use.COMMAND)) {
            server.update(INSERT, "later");

            assertThat(server.number(COUNT)).isEqualTo(1);
            assertThat(server.fault().orElseThrow()).contains("state.db: the store is corrupt", "in memory only");
            assertThatThrownBy(() -> command.update(INSERT, "later")).hasMessageContaining("corrupt");
        }
        assertThat(file).hasBinaryContent(damaged);
    }
}
