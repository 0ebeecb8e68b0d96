package org.jamesdnsbl.core.queue;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.Submission.Recipient;

/** How entries are written to their table and read back. */
final class Rows {
    static final String COLUMNS =
            "row, lane, id, sender, recipients, arrived, due, tries, routed, note, details, body, size, eight_bit";
    static final String SELECT = "SELECT " + COLUMNS + " FROM entry ";

    private Rows() {}

    static void insert(Database db, Entry entry) throws SQLException {
        Envelope envelope = entry.envelope();
        db.update(
                "INSERT INTO entry (" + COLUMNS + ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                entry.row(),
                envelope.lane(),
                envelope.id(),
                envelope.sender().text(),
                encode(envelope.recipients()),
                envelope.arrived(),
                envelope.due(),
                envelope.tries(),
                envelope.routed(),
                envelope.note(),
                envelope.details(),
                entry.body().id(),
                entry.body().size(),
                entry.body().isEightBit());
    }

    /** @return false if the operator has deleted the entry, or some of its recipients, since it was read */
    static boolean delete(Database db, Entry entry) throws SQLException {
        String recipients = encode(entry.envelope().recipients());
        return db.update("DELETE FROM entry WHERE row = ? AND recipients = ?", entry.row(), recipients) > 0;
    }

    static Entry read(ResultSet row, Bodies bodies) throws SQLException {
        Envelope envelope = new Envelope(
                row.getString(2),
                row.getString(3),
                Address.of(row.getString(4)),
                decode(row.getString(5)),
                row.getLong(6),
                row.getLong(7),
                row.getInt(8),
                row.getBoolean(9),
                row.getString(10),
                row.getString(11));
        StoredBody body = new StoredBody(bodies, row.getLong(12), row.getLong(13), row.getBoolean(14));
        return new Entry(row.getLong(1), envelope, body);
    }

    static String encode(List<Recipient> recipients) {
        List<String> fields = new ArrayList<>();
        for (Recipient recipient : recipients) {
            fields.add(recipient.address().text());
            fields.add(Fields.join(recipient.headers()));
        }
        return Fields.join(fields);
    }

    private static List<Recipient> decode(String text) {
        List<Recipient> recipients = new ArrayList<>();
        for (Iterator<String> fields = Fields.split(text).iterator(); fields.hasNext(); ) {
            recipients.add(new Recipient(Address.of(fields.next()), Fields.split(fields.next())));
        }
        return recipients;
    }
}
