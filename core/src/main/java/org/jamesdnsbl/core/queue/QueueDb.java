package org.jamesdnsbl.core.queue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.support.UserException;
import org.sqlite.SQLiteConnection;

/** One connection to the queue's file, which prepares each statement once. For one thread at a time. */
final class QueueDb implements AutoCloseable {
    static final String FILE_NAME = "queue.db";

    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    interface RowVisitor {
        void visit(ResultSet row) throws SQLException;
    }

    /** The statements of one transaction. After a rollback they may run again, so other effects go to afterCommit. */
    interface Change {
        void apply(QueueDb db) throws SQLException;
    }

    private final Path file;
    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();
    private final List<Runnable> afterCommit = new ArrayList<>();
    private final StringBuilder moves = new StringBuilder();
    private final CountChanges counts = new CountChanges();
    private boolean syncing = true;

    QueueDb(Path file) {
        this.file = file;
        this.connection = Sqlite.open(file, QueueSchema.SCHEMA, Sqlite.Durability.POWER_CUT);
        // Else the driver follows each insert with a query for its row number.
        ((SQLiteConnection) connection).getConnectionConfig().setGetGeneratedKeys(false);
        // Else it follows each statement with an attempt to begin and commit. This way it begins nothing itself.
        ((SQLiteConnection) connection).getConnectionConfig().setAutoCommit(false);
    }

    /** A file must not be upgraded under an older server that is still running. */
    static void requireCurrentFormat(Path file) {
        int format = Sqlite.format(file, QueueSchema.SCHEMA);
        if (format > 0 && format < QueueSchema.SCHEMA.version()) {
            throw new UserException(
                    file + ": the server that is running has it in an older format; restart the server to upgrade it");
        }
    }

    Path file() {
        return file;
    }

    /** @return what the change asked to have done once it is committed */
    List<Runnable> transaction(boolean sync, Change change) throws SQLException {
        if (sync != syncing) {
            execute("PRAGMA synchronous = " + (sync ? "FULL" : "NORMAL"));
            syncing = sync;
        }
        afterCommit.clear();
        moves.setLength(0);
        counts.clear();
        update("BEGIN IMMEDIATE");
        try {
            change.apply(this);
            counts.write(this);
            writeMoves();
            update("COMMIT");
            return List.copyOf(afterCommit);
        } catch (SQLException | RuntimeException | Error e) {
            try {
                execute("ROLLBACK");
            } catch (SQLException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        }
    }

    void afterCommit(Runnable action) {
        afterCommit.add(action);
    }

    CountChanges counts() {
        return counts;
    }

    /** Adds a move to the {@link Journal} with this transaction. */
    void note(Move move) throws SQLException {
        if (moves.append(Journal.encode(move)).length() >= Journal.ROW_LENGTH) {
            writeMoves();
        }
    }

    private void writeMoves() throws SQLException {
        if (!moves.isEmpty()) {
            Journal.write(this, moves.toString());
            moves.setLength(0);
        }
    }

    /** Runs a query outside any transaction. */
    <T> T ask(Writer.Query<T> query) {
        try {
            return query.ask(this);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** For pragmas, which act when they are prepared. */
    void execute(String sql) throws SQLException {
        Sqlite.execute(connection, sql);
    }

    int update(String sql, Object... values) throws SQLException {
        try {
            return prepare(sql, values).executeUpdate();
        } catch (SQLException e) {
            throw forget(sql, e);
        }
    }

    void forEach(String sql, RowVisitor visitor, Object... values) throws SQLException {
        forEachWhile(
                sql,
                row -> {
                    visitor.visit(row);
                    return true;
                },
                values);
    }

    void forEachWhile(String sql, RowReader<Boolean> visitor, Object... values) throws SQLException {
        try (ResultSet row = prepare(sql, values).executeQuery()) {
            boolean more = true;
            while (more && row.next()) {
                more = visitor.read(row);
            }
        } catch (SQLException e) {
            throw forget(sql, e);
        }
    }

    <T> List<T> query(String sql, RowReader<T> reader, Object... values) throws SQLException {
        List<T> rows = new ArrayList<>();
        forEach(sql, row -> rows.add(reader.read(row)), values);
        return rows;
    }

    /** The first column of the first row; 0 if there is none. */
    long number(String sql, Object... values) throws SQLException {
        List<Long> rows = query(sql, row -> row.getLong(1), values);
        return rows.isEmpty() ? 0 : rows.get(0);
    }

    private PreparedStatement prepare(String sql, Object... values) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    /** The driver finalises a statement that has failed, and every later use of it would fail too. */
    private SQLException forget(String sql, SQLException failure) {
        PreparedStatement statement = statements.remove(sql);
        try {
            if (statement != null) {
                statement.close();
            }
        } catch (SQLException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }

    UserException failure(SQLException cause) {
        return Sqlite.failure(file, cause);
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(e);
        }
    }
}
