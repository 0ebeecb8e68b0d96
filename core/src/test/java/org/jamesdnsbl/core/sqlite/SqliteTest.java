package org.jamesdnsbl.core.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteTest {
    private static final String FIRST_STEP = "CREATE TABLE t (a); INSERT INTO t VALUES (7)";
    private static final Schema FIRST = Schema.of(FIRST_STEP);
    private static final Schema SECOND = Schema.of(FIRST_STEP, "UPDATE t SET a = a + 1");

    @TempDir
    private Path folder;

    private Path file() {
        return folder.resolve("odd ?name#%20/store.db");
    }

    private Connection open(Schema schema) {
        return Sqlite.open(file(), schema, Sqlite.Durability.PROCESS_KILL);
    }

    private static int valueIn(Connection db) throws SQLException {
        try (db;
                Statement statement = db.createStatement();
                ResultSet row = statement.executeQuery("SELECT sum(a) FROM t")) {
            return row.getInt(1);
        }
    }

    @Test
    void anOlderFileTakesEachMissingStepOnceAndANewerIsRefused() throws Exception {
        assertThat(valueIn(open(FIRST))).isEqualTo(7);
        assertThat(valueIn(open(SECOND))).isEqualTo(8);
        assertThat(valueIn(open(SECOND))).isEqualTo(8);

        assertThatThrownBy(() -> open(FIRST))
                .isInstanceOf(NewerFormatException.class)
                .hasMessageContaining("store.db: found format version 2");
    }

    @Test
    void aCorruptFileIsLeftAsItIs() throws Exception {
        Files.createDirectories(file().getParent());
        Files.writeString(file(), "no database".repeat(500));

        assertThatThrownBy(() -> open(FIRST)).hasMessageContaining("store.db: the store is corrupt");
        assertThat(file()).hasContent("no database".repeat(500));
    }

    @Test
    void readingCreatesNoFileAndSeesWhatAWriterHasLogged() throws Exception {
        assertThat(Sqlite.openReadOnly(file(), FIRST)).isEmpty();
        assertThat(folder).isEmptyDirectory();

        try (Connection writer = open(FIRST)) {
            Sqlite.execute(writer, "UPDATE t SET a = 9");
            assertThat(valueIn(Sqlite.openReadOnly(file(), FIRST).orElseThrow()))
                    .isEqualTo(9);
        }
        open(FIRST).close();

        assertThat(valueIn(Sqlite.openReadOnly(file(), FIRST).orElseThrow())).isEqualTo(9);
        assertThat(file().getParent().toFile().list()).containsExactly("store.db");
    }

    @Test
    void aFailedTransactionLeavesNothing() throws Exception {
        Connection db = open(FIRST);

        assertThatThrownBy(() -> Sqlite.transaction(db, () -> {
                    Sqlite.execute(db, "INSERT INTO t VALUES (1); INSERT INTO missing VALUES (1)");
                    return true;
                }))
                .isInstanceOf(SQLException.class);
        assertThat(valueIn(db)).isEqualTo(7);
    }
}
