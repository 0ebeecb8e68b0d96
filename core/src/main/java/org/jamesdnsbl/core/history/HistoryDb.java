package org.jamesdnsbl.core.history;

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
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.sqlite.Schema;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.slf4j.LoggerFactory;

/** One connection to {@code history.db}, and the format of that file. For one thread at a time. */
final class HistoryDb implements AutoCloseable {
    static final String FILE_NAME = "history.db";

    /** {@code slot} is a hash of the recipient: it finds one row among a message's thousand, at four bytes a row. */
    static final Schema SCHEMA = Schema.of("""
            CREATE TABLE mail (
                number INTEGER PRIMARY KEY, id TEXT NOT NULL, slot INTEGER NOT NULL, time INTEGER NOT NULL,
                age INTEGER NOT NULL, state INTEGER NOT NULL, queued INTEGER NOT NULL, sender TEXT NOT NULL,
                recipient TEXT NOT NULL, customer TEXT NOT NULL, client TEXT NOT NULL, context TEXT NOT NULL,
                reason TEXT NOT NULL, header_from TEXT NOT NULL, subject TEXT NOT NULL, message_id TEXT NOT NULL,
                events TEXT NOT NULL);
            CREATE INDEX mail_by_id ON mail (id, slot);
            CREATE INDEX mail_by_state ON mail (state);
            CREATE VIRTUAL TABLE term USING fts5 (tokens, content = '', contentless_delete = 1, detail = none, tokenize = ascii)
            """);

    /** Turns the current row of a result into a value. */
    interface Column<T> {
        T of(ResultSet row) throws SQLException;
    }

    final Path file;
    final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    HistoryDb(Path file, Connection connection) {
        this.file = file;
        this.connection = connection;
    }

    static HistoryDb open(Path file) {
        return new HistoryDb(file, Sqlite.open(file, SCHEMA, Sqlite.Durability.PROCESS_KILL));
    }

    PreparedStatement statement(String sql, Object... values) throws SQLException {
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

    <T> List<T> query(String sql, Column<T> column, Object... values) throws SQLException {
        List<T> found = new ArrayList<>();
        try (ResultSet rows = statement(sql, values).executeQuery()) {
            while (rows.next()) {
                found.add(column.of(rows));
            }
        }
        return found;
    }

    /** 0 if there is none. */
    long number(String sql, Object... values) throws SQLException {
        List<Long> found = query(sql, row -> row.getLong(1), values);
        return found.isEmpty() ? 0 : found.get(0);
    }

    /** The greatest, or empty. */
    String lastId() throws SQLException {
        return query("SELECT coalesce(max(id), '') FROM mail", row -> row.getString(1))
                .get(0);
    }

    Optional<HistoryRow> find(String id, Address recipient) throws SQLException {
        for (HistoryRow row :
                query("SELECT * FROM mail WHERE id = ? AND slot = ?", HistoryDb::row, id, slot(recipient))) {
            if (row.to.equals(recipient)) {
                return Optional.of(row);
            }
        }
        return Optional.empty();
    }

    private static int slot(Address recipient) {
        return (int) Terms.hash(recipient.key());
    }

    static HistoryRow row(ResultSet stored) throws SQLException {
        HistoryRow row = new HistoryRow(
                stored.getLong(1),
                stored.getString(2),
                stored.getLong(4),
                Address.of(stored.getString(8)),
                Address.of(stored.getString(9)));
        row.changed = row.time + stored.getLong(5);
        row.state = MailState.ALL.get(stored.getInt(6));
        row.queued = stored.getBoolean(7);
        row.customer = new Customer(stored.getString(10));
        row.client = stored.getString(11);
        row.context = stored.getString(12);
        row.reason = stored.getString(13);
        row.headerFrom = stored.getString(14);
        row.subject = stored.getString(15);
        row.messageId = stored.getString(16);
        row.timeline.decode(row.time, stored.getString(17));
        return row;
    }

    void store(List<HistoryRow> rows) throws SQLException {
        String sql = "REPLACE INTO mail VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
        for (HistoryRow row : rows) {
            statement(
                            sql,
                            row.number,
                            row.id,
                            slot(row.to),
                            row.time,
                            row.changed - row.time,
                            row.state.code(),
                            row.queued ? 1 : 0,
                            row.from.text(),
                            row.to.text(),
                            row.customer.name(),
                            row.client,
                            row.context,
                            row.reason,
                            row.headerFrom,
                            row.subject,
                            row.messageId,
                            row.timeline.encode(row.time))
                    .addBatch();
        }
        statement(sql).executeBatch();
    }

    /** @param documents by rising number, since FTS5 starts a new segment whenever the number falls */
    void index(Map<Long, String> documents) throws SQLException {
        String sql = "INSERT INTO term (rowid, tokens) VALUES (?, ?)";
        for (Map.Entry<Long, String> document : documents.entrySet()) {
            statement(sql, document.getKey(), document.getValue()).addBatch();
        }
        statement(sql).executeBatch();
    }

    void unindex(List<Long> numbers) throws SQLException {
        forEach("DELETE FROM term WHERE rowid = ?", numbers);
    }

    void delete(List<Long> numbers) throws SQLException {
        unindex(numbers);
        forEach("DELETE FROM mail WHERE number = ?", numbers);
    }

    private void forEach(String sql, List<Long> numbers) throws SQLException {
        for (long number : numbers) {
            statement(sql, number).addBatch();
        }
        statement(sql).executeBatch();
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            LoggerFactory.getLogger(HistoryDb.class).debug("cannot close {}", file, e);
        }
    }
}
