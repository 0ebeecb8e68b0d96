package org.jamesdnsbl.core.sqlite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** Every method blocks on the disk. A connection is for one thread at a time, and is in auto-commit mode. */
public final class Sqlite {
    private static final int BUSY_TIMEOUT_MILLIS = 10_000;
    private static final int MAX_IDLE_LOG_BYTES = 4 << 20;

    /** What a commit survives. */
    public enum Durability {
        /** Each commit is synced. */
        POWER_CUT,
        /** A power cut may lose the last commits, but corrupts nothing. */
        PROCESS_KILL
    }

    /** The statements of one transaction. */
    public interface Work<T> {
        T run() throws SQLException;
    }

    private Sqlite() {}

    /**
     * Creates or upgrades the file as needed. {@code PRAGMA incremental_vacuum} gives its free pages back.
     *
     * @throws UserException if the file is corrupt, unwritable, or ({@link NewerFormatException}) from a later release
     */
    public static Connection open(Path file, Schema schema, Durability durability) {
        try {
            DurableFiles.createIfMissing(file);
        } catch (IOException e) {
            throw UserException.cannot("create", file, e);
        }
        return connect(file, "mode=rw", new SQLiteConfig(), db -> {
            int version = version(db, file, schema);
            if (version == 0) {
                execute(db, "PRAGMA auto_vacuum = INCREMENTAL");
            }
            execute(db, "PRAGMA journal_mode = WAL");
            execute(db, "PRAGMA journal_size_limit = " + MAX_IDLE_LOG_BYTES);
            execute(db, "PRAGMA synchronous = " + (durability == Durability.POWER_CUT ? "FULL" : "NORMAL"));
            if (version < schema.version()) {
                transaction(db, () -> upgrade(db, file, schema));
            }
        });
    }

    /** Creates and changes nothing. Empty if there is no store yet. For a short look: it may not see later commits. */
    public static Optional<Connection> openReadOnly(Path file, Schema schema) {
        if (Files.notExists(file) || (file.toFile().length() == 0 && Files.isReadable(file))) {
            return Optional.empty();
        }
        // Even to read, SQLite would create the log and its index. With no log, the file is all there is.
        boolean logged = Files.exists(Path.of(file + "-wal"));
        boolean indexed = Files.exists(Path.of(file + "-shm"));
        String options = !logged ? "immutable=1" : indexed ? "mode=ro&readonly_shm=1" : "mode=ro";
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        return Optional.of(connect(file, options, config, db -> {
            if (version(db, file, schema) < schema.version()) {
                throw new UserException(file + ": found an older format; start the server once to upgrade it");
            }
        }));
    }

    /** The format version of a store that exists, which is left as it is. */
    public static int format(Path file, Schema schema) {
        try (Connection db = connect(file, "mode=rw", new SQLiteConfig(), opened -> {})) {
            return version(db, file, schema);
        } catch (SQLException e) {
            throw failure(file, e);
        }
    }

    /** An empty store that lasts as long as the connection. */
    public static Connection inMemory(Schema schema) {
        return connect(
                Path.of("memory"),
                "mode=memory",
                new SQLiteConfig(),
                db -> execute(db, String.join(";", schema.steps())));
    }

    /** Whether a failure from this class says that the file is corrupt, so that trying again is of no use. */
    public static boolean isCorruption(UserException failure) {
        return failure.getCause() instanceof SQLException cause
                && (codeOf(cause) == SQLiteErrorCode.SQLITE_CORRUPT || codeOf(cause) == SQLiteErrorCode.SQLITE_NOTADB);
    }

    private static SQLiteErrorCode codeOf(SQLException cause) {
        return SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xFF);
    }

    /** Runs the work under the write lock, and commits it or, if it throws, none of it. */
    public static <T> T transaction(Connection db, Work<T> work) throws SQLException {
        execute(db, "BEGIN IMMEDIATE");
        try {
            T result = work.run();
            execute(db, "COMMIT");
            return result;
        } catch (SQLException | RuntimeException e) {
            try {
                execute(db, "ROLLBACK");
            } catch (SQLException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        }
    }

    /** One line that names the file, the cause and the remedy. */
    public static UserException failure(Path file, SQLException cause) {
        String why =
                switch (codeOf(cause)) {
                    case SQLITE_CORRUPT, SQLITE_NOTADB ->
                        "the store is corrupt, and is left as it is; restore it from a backup, or move it away to"
                                + " start with an empty one";
                    case SQLITE_FULL -> "cannot write: the disk is full";
                    case SQLITE_BUSY, SQLITE_LOCKED -> "another process keeps the store locked";
                    case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM ->
                        "cannot open or write; check the owner and mode of the file and its folder";
                    case SQLITE_IOERR -> "cannot read or write; the disk is full or failing";
                    default -> Failures.describe(cause);
                };
        return new UserException(file + ": " + why, cause);
    }

    interface Preparation {
        void prepare(Connection db) throws SQLException;
    }

    static Connection connect(Path file, String options, SQLiteConfig config, Preparation preparation) {
        NativeLibrary.load();
        config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
        try {
            Connection db = config.createConnection("jdbc:sqlite:" + file.toUri() + "?" + options);
            try {
                preparation.prepare(db);
                return db;
            } catch (SQLException | RuntimeException e) {
                db.close();
                throw e;
            }
        } catch (SQLException e) {
            throw failure(file, e);
        }
    }

    private static int version(Connection db, Path file, Schema schema) throws SQLException {
        try (Statement statement = db.createStatement();
                ResultSet row = statement.executeQuery(
                        "SELECT user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version")) {
            row.next();
            int version = row.getInt(1);
            if (version > schema.version()) {
                throw new NewerFormatException(file, version, schema.version());
            }
            if (version < 0 || (version == 0 && row.getInt(2) > 0)) {
                throw new UserException(file + ": found another program's database; move it away");
            }
            return version;
        }
    }

    /** Reads the version again, since another process may have been quicker. */
    private static int upgrade(Connection db, Path file, Schema schema) throws SQLException {
        for (String step : schema.steps().subList(version(db, file, schema), schema.version())) {
            execute(db, step);
        }
        execute(db, "PRAGMA user_version = " + schema.version());
        return schema.version();
    }

    /** Runs statements that take no parameters and whose rows, if any, are of no interest. */
    public static void execute(Connection db, String sql) throws SQLException {
        try (Statement statement = db.createStatement()) {
            statement.executeUpdate(sql);
        }
    }
}
