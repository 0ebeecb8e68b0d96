package org.jamesdnsbl.core.history;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jamesdnsbl.core.address.Address;

/** The rows that one transaction changes. Each is written once, however often it changed. */
final class RowBatch {
    private static final int MAX_ROWS = 4000;

    private record Key(String id, Address recipient) {}

    /** @param indexed what the index has of the row; empty for nothing */
    private record Change(HistoryRow row, String indexed) {}

    private final HistoryDb db;
    private final Map<Key, Change> changes = new HashMap<>();
    private long lastNumber;
    private String lastId;

    RowBatch(HistoryDb db) throws SQLException {
        this.db = db;
        this.lastNumber = db.number("SELECT max(number) FROM mail");
        this.lastId = db.lastId();
    }

    /** The row to change, until the next call; a new one if there is none. */
    HistoryRow row(String id, long time, Address from, Address to) throws SQLException {
        Key key = new Key(id, to);
        Change change = changes.get(key);
        if (change == null) {
            if (changes.size() == MAX_ROWS) {
                write();
            }
            // Ids rise with time, so most are known to be new. Beyond ASCII, SQLite's order is not Java's.
            boolean isNew = id.compareTo(lastId) > 0 && Terms.isAscii(id);
            Optional<HistoryRow> stored = isNew ? Optional.empty() : db.find(id, to);
            change = stored.isPresent()
                    ? new Change(stored.get(), document(stored.get()))
                    : new Change(new HistoryRow(++lastNumber, id, time, from, to), "");
            changes.put(key, change);
        }
        return change.row();
    }

    private static String document(HistoryRow row) {
        return row.state == MailState.OPEN ? "" : Terms.document(row);
    }

    void write() throws SQLException {
        List<Change> all = new ArrayList<>(changes.values());
        changes.clear();
        all.sort(Comparator.comparingLong(change -> change.row().number));
        List<Long> stale = new ArrayList<>();
        Map<Long, String> documents = new LinkedHashMap<>();
        for (Change change : all) {
            String document = document(change.row());
            if (!document.equals(change.indexed())) {
                if (!change.indexed().isEmpty()) {
                    stale.add(change.row().number);
                }
                if (!document.isEmpty()) {
                    documents.put(change.row().number, document);
                }
            }
        }
        db.store(all.stream().map(Change::row).toList());
        db.unindex(stale);
        db.index(documents);
        lastId = db.lastId();
    }
}
