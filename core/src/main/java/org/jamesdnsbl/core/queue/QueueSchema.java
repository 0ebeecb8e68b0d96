package org.jamesdnsbl.core.queue;

import org.jamesdnsbl.core.sqlite.Schema;

/** The formats of {@code queue.db}. A step that has been released is never changed. */
final class QueueSchema {
    private static final String ENTRIES_AND_BODIES = """
            CREATE TABLE entry (
                row INTEGER PRIMARY KEY, lane TEXT NOT NULL, id TEXT NOT NULL, sender TEXT NOT NULL,
                recipients TEXT NOT NULL, arrived INTEGER NOT NULL, due INTEGER NOT NULL, tries INTEGER NOT NULL,
                routed INTEGER NOT NULL, note TEXT NOT NULL, details TEXT NOT NULL,
                body INTEGER NOT NULL, size INTEGER NOT NULL, eight_bit INTEGER NOT NULL);
            CREATE INDEX entry_by_due ON entry (lane, due);
            CREATE INDEX entry_by_body ON entry (body);
            CREATE TABLE chunk (
                body INTEGER NOT NULL, number INTEGER NOT NULL, crc INTEGER NOT NULL, bytes BLOB NOT NULL,
                PRIMARY KEY (body, number));
            CREATE TABLE upload (body INTEGER PRIMARY KEY);
            CREATE TABLE outage (lane TEXT PRIMARY KEY, next_try INTEGER NOT NULL, error TEXT NOT NULL);
            CREATE TABLE flush_request (lane TEXT PRIMARY KEY);
            CREATE TABLE moment (name TEXT PRIMARY KEY, time INTEGER NOT NULL)
            """;

    /** Every entry starts with no customer; {@link Regrouping} finds the right one, since that takes the policy. */
    private static final String CUSTOMERS = """
            ALTER TABLE entry ADD COLUMN customer TEXT NOT NULL DEFAULT '';
            DROP INDEX entry_by_due;
            CREATE INDEX entry_by_due ON entry (lane, customer, due);
            CREATE INDEX entry_by_age ON entry (lane, customer, arrived, id);
            CREATE INDEX entry_by_id ON entry (id);
            CREATE TABLE heading (
                body INTEGER PRIMARY KEY, subject TEXT NOT NULL, author TEXT NOT NULL, folded TEXT NOT NULL);
            CREATE TABLE journal (row INTEGER PRIMARY KEY, moves TEXT NOT NULL);
            CREATE TABLE unlogged (row INTEGER PRIMARY KEY, line TEXT NOT NULL);
            CREATE TABLE tally (
                customer TEXT NOT NULL, lane TEXT NOT NULL, messages INTEGER NOT NULL, bytes INTEGER NOT NULL,
                envelope_bytes INTEGER NOT NULL, PRIMARY KEY (customer, lane)) WITHOUT ROWID;
            INSERT INTO tally SELECT '', lane, count(*), sum(size), sum(envelope_bytes) FROM (
                SELECT lane, size, sum(length(recipients) + 400) AS envelope_bytes FROM entry
                GROUP BY body, lane, iif(lane GLOB 'spool *', row, 0))
                GROUP BY lane;
            CREATE TABLE held_total (messages INTEGER NOT NULL);
            INSERT INTO held_total SELECT count(DISTINCT id) FROM entry WHERE lane = 'held';
            """;

    static final Schema SCHEMA = Schema.of(ENTRIES_AND_BODIES, CUSTOMERS);

    private QueueSchema() {}
}
