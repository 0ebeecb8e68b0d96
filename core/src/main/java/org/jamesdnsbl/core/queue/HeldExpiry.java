package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.customer.Customer;

/** Deletes held mail whose customer's {@code held_lifetime} has ended. */
final class HeldExpiry implements Caretaker.Chore {
    private static final int ROWS_PER_COMMIT = 100;
    private static final long CHECK_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final String EXPIRED = "FROM entry WHERE lane = 'held' AND customer = ? AND due <= ? LIMIT ";

    private final Writer writer;
    private final Shares shares;
    private final Edits edits;
    private final BodyChunks bodies;
    private final Clock clock;
    private long nextCheck = System.nanoTime();

    HeldExpiry(Writer writer, Shares shares, Edits edits, BodyChunks bodies, Clock clock) {
        this.writer = writer;
        this.shares = shares;
        this.edits = edits;
        this.bodies = bodies;
        this.clock = clock;
    }

    @Override
    public boolean step(QueueDb reader) throws SQLException {
        Optional<CustomerBook> book = shares.book();
        // Until all mail is with its customer, another customer's lifetime might be applied to it.
        if (book.isEmpty() || System.nanoTime() - nextCheck < 0 || !Regrouping.agrees(reader, book.get())) {
            return false;
        }
        boolean more = false;
        for (Customer customer : Pile.customersIn(reader, Lane.HELD)) {
            Optional<Duration> lifetime = customer.isNone()
                    ? Optional.empty()
                    : book.get().terms(customer).heldLifetime();
            if (lifetime.isPresent()) {
                more |= expire(reader, customer, clock.millis() - lifetime.get().toMillis());
            }
        }
        nextCheck = System.nanoTime() + (more ? 0 : CHECK_NANOS);
        return more;
    }

    private boolean expire(QueueDb reader, Customer customer, long heldBy) throws SQLException {
        if (reader.number("SELECT 1 " + EXPIRED + 1, customer.name(), heldBy) == 0) {
            return false;
        }
        String sql = "SELECT " + Rows.COLUMNS + " " + EXPIRED + ROWS_PER_COMMIT;
        Caretaker.write(writer, db -> {
            for (Entry entry : Rows.page(db, row -> Rows.read(row, bodies), sql, customer.name(), heldBy)) {
                edits.delete(db, entry, "held_lifetime");
            }
        });
        return true;
    }
}
