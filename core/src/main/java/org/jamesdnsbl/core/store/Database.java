package org.jamesdnsbl.core.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jamesdnsbl.core.sqlite.NewerFormatException;
import org.jamesdnsbl.core.sqlite.Schema;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file of state that mail can do without: {@code state.db}, with rate counters and the memory of recipients, or one
 * from {@link Backing#openDatabase}. It is created on first use. Every method blocks, and
 * throws a {@link UserException} that names the cause; the next call tries again.
 */
public final class Database implements AutoCloseable {
    static final String FILE_NAME = "state.db";

    private static final Logger LOG = LoggerFactory.getLogger(Database.class);

    /** Times are milliseconds since 1970. */
    private static final Schema SCHEMA = Schema.of("""
            CREATE TABLE rate_use (
                login TEXT NOT NULL, at INTEGER NOT NULL, id TEXT NOT NULL, client TEXT NOT NULL,
                kept INTEGER NOT NULL, PRIMARY KEY (login, at, id)) WITHOUT ROWID;
            CREATE TABLE recipient (
                domain TEXT NOT NULL, address TEXT NOT NULL, status TEXT NOT NULL, at INTEGER NOT NULL,
                expires INTEGER NOT NULL, sender TEXT NOT NULL, PRIMARY KEY (domain, address)) WITHOUT ROWID;
            CREATE TABLE forgotten (scope TEXT PRIMARY KEY, at INTEGER NOT NULL) WITHOUT ROWID
            """, """
            ALTER TABLE recipient ADD COLUMN share TEXT NOT NULL DEFAULT '';
            UPDATE recipient SET share = '@' || domain;
            CREATE INDEX recipient_by_share ON recipient (share, expires)
            """);

    enum Use {
        /** A corrupt file is left alone and memory stands in for it, since mail matters more than counters. */
        SERVER,
        COMMAND,
        /** Changes are ignored. */
        READ_ONLY
    }

    /** Reads the current row. */
    public interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Path file;
    private final Schema schema;
    private final String contents;
    private final Use use;
    private final Fault fault = new Fault(LOG);
    private final Map<String, PreparedStatement> statements = new HashMap<>();
    private @Nullable Connection connection;
    private boolean inTransaction;
    private boolean corrupt;
    private boolean closed;

    Database(Path dataFolder, Use use) {
        this(dataFolder.resolve(FILE_NAME), SCHEMA, "rate counters and known recipients", use);
    }

    Database(Path file, Schema schema, String contents, Use use) {
        this.file = file;
        this.schema = schema;
        this.contents = contents;
        this.use = use;
    }

    /** Opens an existing file now, so that a newer format stops start-up and any other fault is told at once. */
    void check() {
        try {
            if (exists()) {
                number("SELECT count(*) FROM sqlite_schema");
            }
        } catch (NewerFormatException e) {
            throw e;
        } catch (UserException e) {
            fault.report(Failures.describe(e));
        }
    }

    public boolean exists() {
        return Files.exists(file);
    }

    public <T> List<T> query(String sql, Row<T> reader, Object... parameters) {
        return attempt(() -> {
            List<T> rows = new ArrayList<>();
            try (ResultSet row = prepare(sql, parameters).executeQuery()) {
                while (row.next()) {
                    rows.add(reader.read(row));
                }
            }
            return rows;
        });
    }

    /** The result of a query that yields one number. NULL is 0. */
    public long number(String sql, Object... parameters) {
        return query(sql, row -> row.getLong(1), parameters).get(0);
    }

    /** Returns the number of rows changed. */
    public synchronized int update(String sql, Object... parameters) {
        if (use == Use.READ_ONLY) {
            return 0;
        }
        return transaction(() -> attempt(() -> prepare(sql, parameters).executeUpdate()));
    }

    /** No other thread or process writes between the calls that {@code work} makes. */
    public synchronized <T> T transaction(Supplier<T> work) {
        if (use == Use.READ_ONLY || inTransaction) {
            return work.get();
        }
        T result = attempt(() -> {
            inTransaction = true;
            try {
                return Sqlite.transaction(connection(), work::get);
            } finally {
                inTransaction = false;
            }
        });
        if (!corrupt) {
            fault.clear(file + ": can be written again");
        }
        return result;
    }

    Optional<String> fault() {
        return fault.current();
    }

    private synchronized <T> T attempt(Sqlite.Work<T> work) {
        try {
            return work.run();
        } catch (SQLException e) {
            return recover(Sqlite.failure(file, e), work);
        } catch (UserException e) {
            return recover(e, work);
        }
    }

    private <T> T recover(UserException failure, Sqlite.Work<T> work) {
        if (inTransaction || closed || use != Use.SERVER || failure instanceof NewerFormatException) {
            throw failure;
        }
        // The driver may have closed a statement that failed. The connection stays: on a full disk it can still read.
        dropStatements();
        if (corrupt || !Sqlite.isCorruption(failure)) {
            fault.report(Failures.describe(failure));
            throw failure;
        }
        disconnect();
        corrupt = true;
        fault.report(Failures.describe(failure) + "; until a restart, " + contents + " are kept in memory only");
        return attempt(work);
    }

    private PreparedStatement prepare(String sql, Object... parameters) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection().prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        return statement;
    }

    private Connection connection() {
        if (closed) {
            throw new UserException(file + ": the store is closed");
        }
        if (connection == null) {
            connection = corrupt ? Sqlite.inMemory(schema) : openFile();
        }
        return connection;
    }

    private Connection openFile() {
        return use == Use.READ_ONLY
                ? openAsItIs(schema).orElseGet(() -> Sqlite.inMemory(schema))
                : Sqlite.open(file, schema, Sqlite.Durability.PROCESS_KILL);
    }

    /** Later formats add only what writing needs, so {@code explain} works before a server has upgraded the file. */
    private Optional<Connection> openAsItIs(Schema format) {
        try {
            return Sqlite.openReadOnly(file, format);
        } catch (UserException e) {
            if (e instanceof NewerFormatException || format.version() == 1) {
                throw e;
            }
            return openAsItIs(new Schema(format.steps().subList(0, format.version() - 1)));
        }
    }

    private void dropStatements() {
        for (PreparedStatement statement : statements.values()) {
            try {
                statement.close();
            } catch (SQLException e) {
                LOG.debug("closing a statement repeats its failure", e);
            }
        }
        statements.clear();
    }

    private void disconnect() {
        dropStatements();
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            LOG.warn("{}", Sqlite.failure(file, e).getMessage());
        }
        connection = null;
    }

    @Override
    public synchronized void close() {
        closed = true;
        disconnect();
    }
}
