package org.jamesdnsbl.core.queue;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Submission.Recipient;

/** How entries are written to their table and read back. Nothing else adds or removes one, so the counts hold. */
final class Rows {
    static final String COLUMNS =
            "row, lane, id, sender, recipients, arrived, due, tries, routed, note, details, body, size, eight_bit, customer";
    static final String SELECT = "SELECT " + COLUMNS + " FROM entry ";

    static final long PAGE_BYTES = 1 << 20;

    /** These stand among a recipient's header lines, where no header's name is empty. */
    private static final String WIRE_SENDER = ":from=";

    private static final String MARKED = ":marked";

    private Rows() {}

    static void insert(QueueDb db, Entry entry) throws SQLException {
        Envelope envelope = entry.envelope();
        String recipients = encode(envelope.recipients());
        db.counts().count(db, entry, recipients.length(), 1);
        db.update(
                "INSERT INTO entry (" + COLUMNS + ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                entry.row(),
                envelope.lane(),
                envelope.id(),
                envelope.sender().text(),
                recipients,
                envelope.arrived(),
                envelope.due(),
                envelope.tries(),
                envelope.routed(),
                envelope.note(),
                envelope.details(),
                entry.body().id(),
                entry.body().size(),
                entry.body().isEightBit(),
                envelope.customer().name());
    }

    /** @return false if the operator has deleted the entry, or some of its recipients, since it was read */
    static boolean delete(QueueDb db, Entry entry) throws SQLException {
        String recipients = encode(entry.envelope().recipients());
        if (db.update("DELETE FROM entry WHERE row = ? AND recipients = ?", entry.row(), recipients) == 0) {
            return false;
        }
        db.counts().count(db, entry, recipients.length(), -1);
        return true;
    }

    /** The entries that a query yields, until they weigh {@link #PAGE_BYTES}. */
    static List<Entry> page(QueueDb db, QueueDb.RowReader<Entry> reader, String sql, Object... values)
            throws SQLException {
        List<Entry> page = new ArrayList<>();
        AtomicLong weight = new AtomicLong();
        db.forEachWhile(
                sql,
                row -> {
                    Entry entry = reader.read(row);
                    page.add(entry);
                    return weight.addAndGet(entry.envelope().weight()) < PAGE_BYTES;
                },
                values);
        return page;
    }

    static Optional<Entry> find(QueueDb db, long row, BodyChunks bodies) throws SQLException {
        return db.query(SELECT + "WHERE row = ?", found -> read(found, bodies), row).stream()
                .findFirst();
    }

    static List<Entry> withId(QueueDb db, String id, BodyChunks bodies) throws SQLException {
        return db.query(SELECT + "WHERE id = ?", found -> read(found, bodies), id);
    }

    static Entry read(ResultSet row, BodyChunks bodies) throws SQLException {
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
                row.getString(11),
                new Customer(row.getString(15)));
        StoredBody body = new StoredBody(bodies, row.getLong(12), row.getLong(13), row.getBoolean(14));
        return new Entry(row.getLong(1), envelope, body);
    }

    static String encode(List<Recipient> recipients) {
        List<String> fields = new ArrayList<>();
        for (Recipient recipient : recipients) {
            fields.add(recipient.address().text());
            List<String> lines = new ArrayList<>(recipient.headers());
            recipient.wireSender().ifPresent(sender -> lines.add(WIRE_SENDER + sender.text()));
            if (recipient.marked()) {
                lines.add(MARKED);
            }
            fields.add(Fields.join(lines));
        }
        return Fields.join(fields);
    }

    static List<Recipient> decode(String text) {
        List<Recipient> recipients = new ArrayList<>();
        for (Iterator<String> fields = Fields.split(text).iterator(); fields.hasNext(); ) {
            recipients.add(recipient(Address.of(fields.next()), Fields.split(fields.next())));
        }
        return recipients;
    }

    private static Recipient recipient(Address address, List<String> lines) {
        boolean marked = !lines.isEmpty() && lines.get(lines.size() - 1).equals(MARKED);
        int end = lines.size() - (marked ? 1 : 0);
        Optional<Address> wireSender = Optional.empty();
        if (end > 0 && lines.get(end - 1).startsWith(WIRE_SENDER)) {
            end--;
            wireSender = Optional.of(Address.of(lines.get(end).substring(WIRE_SENDER.length())));
        }
        return new Recipient(address, List.copyOf(lines.subList(0, end)), wireSender, marked);
    }
}
