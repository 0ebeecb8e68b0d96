package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;

/**
 * What one transaction does to the {@link PileCounts}, written once before it commits. Triggers would keep the same counts,
 * but make the store a quarter slower.
 */
final class CountChanges {
    /** A row with its keys, beyond its recipients. The schema's upgrade reckons with the same number. */
    private static final int ENTRY_BYTES = 400;

    private static final class Sums {
        long messages;
        long bytes;
        long envelopeBytes;
    }

    private final Map<Pile, Sums> piles = new HashMap<>();
    private long held;

    /**
     * While the entry is not in the table: before it is inserted, or after it is deleted.
     *
     * @param sign 1 for an insertion, -1 for a deletion
     */
    void count(QueueDb db, Entry entry, int recipientsLength, int sign) throws SQLException {
        Envelope envelope = entry.envelope();
        Sums sums = piles.computeIfAbsent(new Pile(envelope.lane(), envelope.customer()), pile -> new Sums());
        sums.envelopeBytes += (long) sign * (recipientsLength + ENTRY_BYTES);
        // A body counts once for a lane and customer, however many entries share it.
        if (envelope.isSpooled()
                || db.number(
                                "SELECT 1 FROM entry INDEXED BY entry_by_body WHERE body = ? AND lane = ? AND customer = ? LIMIT 1",
                                entry.body().id(),
                                envelope.lane(),
                                envelope.customer().name())
                        == 0) {
            sums.messages += sign;
            sums.bytes += sign * entry.body().size();
        }
        if (envelope.isHeld()
                && db.number(
                                "SELECT 1 FROM entry INDEXED BY entry_by_id WHERE id = ? AND lane = 'held' LIMIT 1",
                                envelope.id())
                        == 0) {
            held += sign;
        }
    }

    void write(QueueDb db) throws SQLException {
        for (Map.Entry<Pile, Sums> change : piles.entrySet()) {
            Sums sums = change.getValue();
            if (sums.messages != 0 || sums.bytes != 0 || sums.envelopeBytes != 0) {
                write(db, change.getKey().customer().name(), change.getKey().lane(), sums);
            }
        }
        if (held != 0) {
            db.update("UPDATE held_total SET messages = messages + ?", held);
        }
    }

    private static void write(QueueDb db, String customer, String lane, Sums sums) throws SQLException {
        db.update("""
                INSERT INTO tally VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT DO UPDATE
                SET messages = messages + ?3, bytes = bytes + ?4, envelope_bytes = envelope_bytes + ?5""", customer, lane, sums.messages, sums.bytes, sums.envelopeBytes);
        if (sums.messages < 0) {
            db.update("DELETE FROM tally WHERE customer = ? AND lane = ? AND messages <= 0", customer, lane);
        }
    }

    void clear() {
        piles.clear();
        held = 0;
    }
}
