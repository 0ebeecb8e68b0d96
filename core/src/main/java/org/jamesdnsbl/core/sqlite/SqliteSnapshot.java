package org.jamesdnsbl.core.sqlite;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;

/** A store as it was at one moment, in whatever format. Writers go on, but the store's log grows until this is closed. */
public final class SqliteSnapshot implements AutoCloseable {
    private static final byte[] MAGIC = "SQLite format 3\0".getBytes(US_ASCII);
    private static final int ALL_PAGES = -1;
    private static final int BUSY_PAUSE_MILLIS = 100;
    private static final int BUSY_TRIES = 100;

    private final Path file;
    private final Connection db;

    private SqliteSnapshot(Path file, Connection db) {
        this.file = file;
        this.db = db;
    }

    /** Not for a file that this process has open as a store: closing it would drop SQLite's locks. */
    public static boolean isStore(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
        }
    }

    public static SqliteSnapshot take(Path file) {
        return new SqliteSnapshot(
                file,
                Sqlite.connect(
                        file,
                        "mode=rw",
                        new SQLiteConfig(),
                        db -> Sqlite.execute(db, "BEGIN; SELECT count(*) FROM sqlite_schema")));
    }

    /** @param target an empty file */
    public void copyTo(Path target) {
        try {
            int result = ((SQLiteConnection) db)
                    .getDatabase()
                    .backup("main", target.toAbsolutePath().toString(), null, BUSY_PAUSE_MILLIS, BUSY_TRIES, ALL_PAGES);
            if (result != SQLiteErrorCode.SQLITE_OK.code) {
                throw new SQLException(SQLiteErrorCode.getErrorCode(result).message, "", result);
            }
        } catch (SQLException e) {
            throw Sqlite.failure(target, e);
        }
    }

    @Override
    public void close() {
        try {
            db.close();
        } catch (SQLException e) {
            throw Sqlite.failure(file, e);
        }
    }
}
