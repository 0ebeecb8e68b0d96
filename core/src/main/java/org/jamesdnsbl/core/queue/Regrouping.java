package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jamesdnsbl.core.customer.Customer;

/**
 * Gives stored mail to the customers that route it now: after a reload, and after the upgrade from format 1, which knew
 * no customers. The file remembers the book that all of it agrees with, so a start with the same routes reads nothing.
 */
final class Regrouping implements Caretaker.Chore {
    private static final String MOMENT = "customer book";
    private static final int ROWS_PER_STEP = 500;

    private final Writer writer;
    private final Shares shares;
    private final Edits edits;
    private final OpenLanes lanes;
    /** Counts the books that differed from the one before. */
    private final AtomicLong edition = new AtomicLong();

    private volatile CompletableFuture<Void> announced = CompletableFuture.completedFuture(null);
    private long walkedEdition;
    private boolean walking;
    private long after;
    private long last;
    private boolean moved;
    /** Rows that were being delivered when the walk came by. */
    private final Set<Long> claimed = new HashSet<>();

    Regrouping(Writer writer, Shares shares, Edits edits, OpenLanes lanes) {
        this.writer = writer;
        this.shares = shares;
        this.edits = edits;
        this.lanes = lanes;
    }

    synchronized void follow(CustomerBook book) {
        long fingerprint = book.fingerprint();
        boolean same =
                shares.book().filter(old -> old.fingerprint() == fingerprint).isPresent();
        shares.follow(book);
        if (!same) {
            announced = writer.write(
                    false,
                    Writer.OnFailure.RETRY,
                    db -> db.update("DELETE FROM moment WHERE name = ? AND time != ?", MOMENT, fingerprint));
            edition.incrementAndGet();
        }
    }

    static boolean agrees(QueueDb db, CustomerBook book) throws SQLException {
        return db.number("SELECT 1 FROM moment WHERE name = ? AND time = ?", MOMENT, book.fingerprint()) > 0;
    }

    @Override
    public boolean step(QueueDb reader) throws SQLException {
        long current = edition.get();
        Optional<CustomerBook> book = shares.book();
        // Once that write is done, so is every commit that used the book before.
        if (book.isEmpty() || !announced.isDone()) {
            return false;
        }
        if (current != walkedEdition) {
            walking = !agrees(reader, book.get());
            after = Long.MIN_VALUE;
            last = reader.number("SELECT max(row) FROM entry");
            walkedEdition = current;
        }
        if (!walking) {
            return false;
        }
        if (after < last) {
            walkPage(reader, book.get());
            return true;
        }
        regroup(List.copyOf(claimed));
        if (moved) {
            Caretaker.write(writer, db -> db.afterCommit(lanes::regrouped));
            moved = false;
        }
        if (claimed.isEmpty()) {
            finish(book.get(), current);
        }
        return false;
    }

    private void walkPage(QueueDb reader, CustomerBook book) throws SQLException {
        List<Long> strays = new ArrayList<>();
        AtomicLong reached = new AtomicLong(last);
        AtomicLong length = new AtomicLong();
        reader.forEachWhile(
                "SELECT row, instr(lane, ?) = 1, customer, recipients FROM entry WHERE row > ? ORDER BY row LIMIT ?",
                row -> {
                    reached.set(row.getLong(1));
                    String recipients = row.getString(4);
                    if (!row.getBoolean(2) && strays(book, new Customer(row.getString(3)), recipients)) {
                        strays.add(row.getLong(1));
                    }
                    return length.addAndGet(recipients.length()) < Rows.PAGE_BYTES;
                },
                Lane.SPOOL_PREFIX,
                after,
                ROWS_PER_STEP);
        regroup(strays);
        after = reached.get();
    }

    private static boolean strays(CustomerBook book, Customer customer, String recipients) {
        return Rows.decode(recipients).stream()
                .anyMatch(one -> !book.customerOf(one.address()).equals(customer));
    }

    private void regroup(List<Long> rows) {
        if (rows.isEmpty()) {
            return;
        }
        Set<Long> busy = ConcurrentHashMap.newKeySet();
        Caretaker.write(writer, db -> {
            for (long row : rows) {
                if (!edits.regroup(db, row)) {
                    busy.add(row);
                }
            }
        });
        rows.forEach(claimed::remove);
        claimed.addAll(busy);
        moved |= busy.size() < rows.size();
    }

    private void finish(CustomerBook book, long walked) {
        Caretaker.write(writer, db -> {
            if (isCurrent(walked)) {
                db.update("REPLACE INTO moment VALUES (?, ?)", MOMENT, book.fingerprint());
            }
        });
        walking = false;
    }

    private synchronized boolean isCurrent(long walked) {
        return edition.get() == walked;
    }
}
