package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;

/** One customer's entries in one lane: a run of neighbours in the indexes by due time and by age. */
record Pile(String lane, Customer customer) {
    /** Hops from one customer to the next in the index, where DISTINCT would read a whole backlog. */
    static List<Customer> customersIn(QueueDb db, String lane) throws SQLException {
        String sql = """
                WITH RECURSIVE found (name) AS (
                    SELECT min(customer) FROM entry WHERE lane = ?1
                    UNION ALL SELECT (SELECT min(customer) FROM entry WHERE lane = ?1 AND customer > name)
                    FROM found WHERE name IS NOT NULL)
                SELECT name FROM found WHERE name IS NOT NULL""";
        return db.query(sql, row -> new Customer(row.getString(1)), lane);
    }

    static List<Pile> on(QueueDb db, Shelf shelf) throws SQLException {
        return db.query(
                "SELECT lane, customer FROM tally WHERE (lane = ?) = ?",
                row -> new Pile(row.getString(1), new Customer(row.getString(2))),
                Lane.HELD,
                shelf == Shelf.HELD);
    }

    /** The lanes whose names begin so, each with the time at which its first entry is due, earliest first. */
    static Map<String, Long> firstDue(QueueDb db, String prefix, int limit) throws SQLException {
        String sql = """
                WITH RECURSIVE firsts (row) AS (
                    SELECT (SELECT row FROM entry WHERE lane >= ?1 ORDER BY lane, customer, due LIMIT 1)
                    UNION ALL SELECT coalesce(
                        (SELECT row FROM entry WHERE lane = e.lane AND customer > e.customer ORDER BY customer, due LIMIT 1),
                        (SELECT row FROM entry WHERE lane > e.lane ORDER BY lane, customer, due LIMIT 1))
                    FROM firsts CROSS JOIN entry e USING (row) WHERE instr(e.lane, ?1) = 1)
                SELECT lane, min(due) FROM firsts CROSS JOIN entry USING (row) WHERE instr(lane, ?1) = 1
                GROUP BY lane ORDER BY 2 LIMIT ?2""";
        Map<String, Long> dues = new LinkedHashMap<>();
        db.forEach(sql, row -> dues.put(row.getString(1), row.getLong(2)), prefix, limit);
        return dues;
    }
}
