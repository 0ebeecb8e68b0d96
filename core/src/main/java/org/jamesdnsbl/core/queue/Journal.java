package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.support.LogLine;

/**
 * What the history and the log have yet to hear. It is written in the commit that makes the change, by whichever
 * process makes it, so no crash can leave a change untold. The moves of a commit share a row.
 */
final class Journal {
    private static final int FIXED_FIELDS = 6;
    private static final int BATCH_LENGTH = 512 << 10;

    /** A commit with more than this takes several rows. */
    static final int ROW_LENGTH = 64 << 10;

    /** @param last the number of the last row that was read; 0 if there was none */
    record Batch(List<Move> moves, long last, boolean isFull) {}

    private Journal() {}

    static void write(QueueDb db, String moves) throws SQLException {
        db.update("INSERT INTO journal VALUES (NULL, ?)", moves);
    }

    static Batch read(QueueDb db) throws SQLException {
        List<Move> moves = new ArrayList<>();
        AtomicLong last = new AtomicLong();
        AtomicLong length = new AtomicLong();
        db.forEachWhile("SELECT row, moves FROM journal ORDER BY row", row -> {
            last.set(row.getLong(1));
            String text = row.getString(2);
            Fields.split(text).forEach(move -> moves.add(decode(move)));
            return length.addAndGet(text.length()) < BATCH_LENGTH;
        });
        return new Batch(moves, last.get(), length.get() >= BATCH_LENGTH);
    }

    static void forget(QueueDb db, long last) throws SQLException {
        db.update("DELETE FROM journal WHERE row <= ?", last);
    }

    /** Rows are any number of these, one after the other. */
    static String encode(Move move) {
        List<String> fields = new ArrayList<>(List.of(
                Long.toString(move.time()),
                move.kind().name(),
                move.id(),
                move.sender().text(),
                move.customer().name(),
                move.text()));
        move.recipients().forEach(recipient -> fields.add(recipient.text()));
        return Fields.join(List.of(Fields.join(fields)));
    }

    private static Move decode(String text) {
        List<String> fields = Fields.split(text);
        List<Address> recipients = fields.subList(FIXED_FIELDS, fields.size()).stream()
                .map(Address::of)
                .toList();
        return new Move(
                Long.parseLong(fields.get(0)),
                Move.Kind.valueOf(fields.get(1)),
                fields.get(2),
                Address.of(fields.get(3)),
                recipients,
                new Customer(fields.get(4)),
                fields.get(5));
    }

    /** A release or a deletion, which is a line in the server's log too. */
    static void addDeed(QueueDb db, long time, Move.Kind kind, Envelope envelope, String who) throws SQLException {
        String deed = kind.name().toLowerCase(Locale.ROOT);
        db.note(Move.of(time, kind, envelope, envelope.addresses(), deed + " by " + who));
        for (Address recipient : envelope.addresses()) {
            LogLine line = new LogLine("queue")
                    .field("id", envelope.messageId())
                    .field("from", "<" + envelope.sender().text() + ">")
                    .field("to", "<" + recipient.text() + ">")
                    .field("outcome", deed)
                    .field("by", who)
                    .field("at", Instant.ofEpochMilli(time).toString());
            db.update("INSERT INTO unlogged VALUES (NULL, ?)", line.toString());
        }
    }
}
