package org.jamesdnsbl.core.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RowBatchTest {
    private static final Address ANN = Address.of("ann@example.org");

    @Test
    void aStoredRowIsFoundAgainWhateverTheOrderOfIds(@TempDir Path folder) throws SQLException {
        // Java puts the last two in one order, and SQLite in the other.
        List<String> ids = List.of("M", "A", "Z", "\uFF21", "\uD83D\uDE00");
        try (HistoryDb db = HistoryDb.open(folder.resolve(HistoryDb.FILE_NAME))) {
            RowBatch batch = new RowBatch(db);
            for (int round = 0; round < 2; round++) {
                for (String id : ids) {
                    assertThat(batch.row(id, 0, ANN, ANN).number).isEqualTo(ids.indexOf(id) + 1);
                }
                batch.write();
            }

            assertThat(db.number("SELECT count(*) FROM mail")).isEqualTo(ids.size());
        }
    }
}
