package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Stores the {@link Heading} of mail that stays, for searches. Mail that passes straight through is never parsed. */
final class Headings implements Caretaker.Chore {
    private static final int BODIES_PER_STEP = 200;
    private static final long STAY_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Writer writer;
    private long done = -1;
    /** Bodies up to this number have stayed long enough. */
    private long stayed;

    private long newest;
    private long nextLook = System.nanoTime();

    Headings(Writer writer) {
        this.writer = writer;
    }

    @Override
    public boolean step(QueueDb reader) throws SQLException {
        if (done < 0) {
            done = reader.number("SELECT max(body) FROM heading");
        }
        if (System.nanoTime() - nextLook >= 0) {
            nextLook = System.nanoTime() + STAY_NANOS;
            stayed = newest;
            newest = reader.number("SELECT max(body) FROM entry");
        }
        String sql =
                "SELECT DISTINCT body FROM entry WHERE body > ? AND body <= ? ORDER BY body LIMIT " + BODIES_PER_STEP;
        List<Long> bodies = done >= stayed ? List.of() : reader.query(sql, row -> row.getLong(1), done, stayed);
        Map<Long, Heading> headings = new LinkedHashMap<>();
        for (long body : bodies) {
            headings.put(body, Heading.read(reader, body));
        }
        if (!bodies.isEmpty()) {
            Caretaker.write(writer, db -> store(db, headings));
        }
        boolean more = bodies.size() == BODIES_PER_STEP;
        done = more ? bodies.get(BODIES_PER_STEP - 1) : Math.max(done, stayed);
        return more;
    }

    private static void store(QueueDb db, Map<Long, Heading> headings) throws SQLException {
        for (Map.Entry<Long, Heading> each : headings.entrySet()) {
            Heading heading = each.getValue();
            db.update(
                    "REPLACE INTO heading SELECT ?1, ?2, ?3, ?4 WHERE EXISTS (SELECT 1 FROM entry WHERE body = ?1)",
                    each.getKey(),
                    heading.subject(),
                    heading.author(),
                    heading.folded());
        }
    }
}
