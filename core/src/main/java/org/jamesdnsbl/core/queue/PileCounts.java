package org.jamesdnsbl.core.queue;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.core.customer.Customer;

/** Reads the counts that {@link CountChanges} keeps. The cost is that of the lanes and customers, not of the mail. */
final class PileCounts {
    private static final String SUMS = """
            SELECT customer, total(messages) FILTER (WHERE lane != 'held'), total(bytes) FILTER (WHERE lane != 'held'),
                total(messages) FILTER (WHERE lane = 'held'), total(bytes) FILTER (WHERE lane = 'held'),
                total(bytes + envelope_bytes) FILTER (WHERE instr(lane, 'spool ') != 1) FROM tally
            """;

    /** @param weight what the mail takes on the disk, envelopes included and the spool left out */
    record Count(Usage usage, long weight) {
        static final Count NONE = new Count(Usage.NONE, 0);
    }

    private PileCounts() {}

    static Map<Customer, Count> all(QueueDb db) throws SQLException {
        Map<Customer, Count> counts = new HashMap<>();
        db.forEach(SUMS + "GROUP BY customer", row -> counts.put(new Customer(row.getString(1)), count(row)));
        return counts;
    }

    static Count of(QueueDb db, Customer customer) throws SQLException {
        return db.query(SUMS + "WHERE customer = ?", PileCounts::count, customer.name())
                .get(0);
    }

    private static Count count(ResultSet row) throws SQLException {
        return new Count(new Usage(row.getLong(2), row.getLong(3), row.getLong(4), row.getLong(5)), row.getLong(6));
    }

    /** The largest first. */
    static List<Backlog> backlogs(QueueDb db, int limit) throws SQLException {
        String sql = """
                SELECT lane, sum(messages),
                    min((SELECT min(arrived) FROM entry e WHERE e.lane = t.lane AND e.customer = t.customer)),
                    max(min((SELECT min(due) FROM entry e WHERE e.lane = t.lane AND e.customer = t.customer)),
                        coalesce(next_try, 0)),
                    coalesce(error, max((SELECT note FROM entry e WHERE e.lane = t.lane AND e.customer = t.customer
                        ORDER BY due DESC LIMIT 1)), '')
                FROM tally t LEFT JOIN outage USING (lane) WHERE lane != 'held' GROUP BY lane ORDER BY 2 DESC, 1 LIMIT ?""";
        QueueDb.RowReader<Backlog> reader = row -> new Backlog(
                row.getString(1),
                row.getLong(2),
                Instant.ofEpochMilli(row.getLong(3)),
                Instant.ofEpochMilli(row.getLong(4)),
                row.getString(5));
        return db.query(sql, reader, limit);
    }

    /** When each customer's oldest mail for a destination arrived. */
    static Map<Customer, Long> waitingSince(QueueDb db) throws SQLException {
        String sql = """
                SELECT customer, min((SELECT min(arrived) FROM entry e WHERE e.lane = t.lane AND e.customer = t.customer))
                FROM tally t WHERE customer != '' AND lane != 'held' GROUP BY customer""";
        Map<Customer, Long> since = new HashMap<>();
        db.forEach(sql, row -> since.put(new Customer(row.getString(1)), row.getLong(2)));
        return since;
    }
}
