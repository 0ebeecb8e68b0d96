package org.jamesdnsbl.core.queue;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;

/** The running server's changes to entries, and all that must follow from each. On the writer's thread. */
final class Edits {
    private final BodyChunks bodies;
    private final OpenLanes lanes;
    private final Shares shares;
    private final DiskRoom room;
    private final Clock clock;
    private final BooleanSupplier journalling;
    /** SQLite would reuse the number of a row that the operator deletes while we are delivering it. */
    private final AtomicLong lastNumber;

    Edits(
            BodyChunks bodies,
            OpenLanes lanes,
            Shares shares,
            DiskRoom room,
            Clock clock,
            BooleanSupplier journalling,
            long lastNumber) {
        this.journalling = journalling;
        this.bodies = bodies;
        this.lanes = lanes;
        this.shares = shares;
        this.room = room;
        this.clock = clock;
        this.lastNumber = new AtomicLong(lastNumber);
    }

    long nextNumber() {
        return lastNumber.incrementAndGet();
    }

    boolean isStored(MessageBytes body) {
        return body instanceof StoredBody stored && stored.isIn(bodies);
    }

    /** The body is stored already, or is small. */
    void insert(QueueDb db, List<Envelope> envelopes, MessageBytes body) throws SQLException {
        if (envelopes.isEmpty()) {
            return;
        }
        StoredBody stored = isStored(body) ? (StoredBody) body : bodies.insert(db, nextNumber(), read(body));
        if (isStored(body) && !BodyChunks.exists(db, stored.id())) {
            throw new UserException(envelopes.get(0).id() + ": the message has been deleted");
        }
        for (Envelope envelope : envelopes) {
            addAndNote(db, envelope, stored, Move.Kind.WAITING);
        }
    }

    private void addAndNote(QueueDb db, Envelope envelope, StoredBody body, Move.Kind kind) throws SQLException {
        for (Envelope part : add(db, envelope, body)) {
            if (part.isHeld()) {
                note(db, Move.Kind.HELD, part, part.addresses(), part.note());
            } else if (kind == Move.Kind.TRIED) {
                note(db, kind, part, part.addresses(), part.note());
            } else if (!part.isSpooled()) {
                note(
                        db,
                        kind,
                        part,
                        part.addresses(),
                        "waiting for " + part.lane()
                                + lanes.outage(part.lane()).map(": "::concat).orElse(""));
            }
        }
    }

    private void note(QueueDb db, Move.Kind kind, Envelope envelope, List<Address> recipients, String text)
            throws SQLException {
        if (journalling.getAsBoolean() && !recipients.isEmpty()) {
            db.note(Move.of(clock.millis(), kind, envelope, recipients, text));
        }
    }

    /** @return the envelope as it was stored: one for each customer */
    private List<Envelope> add(QueueDb db, Envelope envelope, StoredBody body) throws SQLException {
        List<Envelope> parts = shares.byCustomer(envelope);
        for (Envelope part : parts) {
            Entry entry = new Entry(nextNumber(), part, body);
            Rows.insert(db, entry);
            db.afterCommit(() -> {
                shares.added(entry);
                lanes.arrived(entry);
            });
        }
        return parts;
    }

    /** What becomes of an entry. */
    record Sequel(
            List<Envelope> successors, List<Notice> notices, List<Departure> departures, Handovers.Handover handover) {}

    /** @return false if the entry had changed since it was read */
    boolean replace(QueueDb db, Entry entry, Sequel sequel) throws SQLException {
        Envelope before = entry.envelope();
        boolean unchanged = Rows.delete(db, entry);
        Set<Address> deleted = unchanged ? Set.of() : deleteRest(db, entry);
        boolean gone = !unchanged && deleted.containsAll(before.addresses());
        if (unchanged || BodyChunks.exists(db, entry.body().id())) {
            for (Envelope next : without(deleted, sequel.handover().envelopes())) {
                addAndNote(db, next, entry.body(), Move.Kind.WAITING);
            }
        }
        noteDepartures(db, before, sequel, deleted);
        if (gone) {
            return false;
        }
        for (Envelope next : without(deleted, sequel.successors())) {
            if (next.tries() > before.tries()) {
                addAndNote(db, next, entry.body(), Move.Kind.TRIED);
            } else if (next.lane().equals(before.lane()) && next.note().equals(before.note())) {
                add(db, next, entry.body());
            } else {
                addAndNote(db, next, entry.body(), Move.Kind.WAITING);
            }
        }
        for (Notice notice : sequel.notices()) {
            insert(db, notice.envelopes(), notice.body());
        }
        boolean bodyStays = unchanged
                && !(sequel.successors().isEmpty()
                        && sequel.handover().envelopes().isEmpty());
        removed(db, entry, bodyStays);
        return unchanged;
    }

    /** The operator has deleted some recipients, or all, and these are returned. For the others, the try still counts. */
    private Set<Address> deleteRest(QueueDb db, Entry entry) throws SQLException {
        Set<Address> deleted = new HashSet<>(entry.envelope().addresses());
        Optional<Entry> rest = Rows.find(db, entry.row(), bodies);
        if (rest.isPresent()) {
            Rows.delete(db, rest.get());
            rest.get().envelope().addresses().forEach(deleted::remove);
        }
        return deleted;
    }

    private void noteDepartures(QueueDb db, Envelope before, Sequel sequel, Set<Address> deleted) throws SQLException {
        for (Departure departure : sequel.departures()) {
            // Mail that was deleted in flight has arrived all the same.
            List<Address> left = departure.recipients().stream()
                    .filter(one -> departure.delivered() || !deleted.contains(one))
                    .toList();
            note(db, departure.delivered() ? Move.Kind.DELIVERED : Move.Kind.BOUNCED, before, left, departure.text());
        }
        if (before.isSpooled() && sequel.successors().isEmpty()) {
            List<Address> dropped = new ArrayList<>(before.addresses());
            dropped.removeIf(one -> sequel.handover().passed().contains(one) || deleted.contains(one));
            for (Address recipient : dropped) {
                Envelope owned = before.of(
                        shares.customersOf(List.of(recipient)).iterator().next());
                note(
                        db,
                        Move.Kind.DELETED,
                        owned,
                        List.of(recipient),
                        "the pipeline did not pass it on to this recipient");
            }
        }
    }

    private static List<Envelope> without(Set<Address> deleted, List<Envelope> envelopes) {
        return deleted.isEmpty()
                ? envelopes
                : envelopes.stream()
                        .map(envelope -> envelope.to(envelope.recipients().stream()
                                .filter(one -> !deleted.contains(one.address()))
                                .toList()))
                        .filter(envelope -> !envelope.recipients().isEmpty())
                        .toList();
    }

    void delete(QueueDb db, Entry entry, String who) throws SQLException {
        if (Rows.delete(db, entry)) {
            Journal.addDeed(db, clock.millis(), Move.Kind.DELETED, entry.envelope(), who);
            removed(db, entry, false);
        }
    }

    /** Gives an entry to the customers that its recipients have now. False if it is claimed, and so must wait. */
    boolean regroup(QueueDb db, long row) throws SQLException {
        Optional<Entry> found = Rows.find(db, row, bodies);
        if (found.isEmpty()) {
            return true;
        }
        Entry entry = found.get();
        if (!lanes.withdraw(entry)) {
            return false;
        }
        Rows.delete(db, entry);
        add(db, entry.envelope(), entry.body());
        db.afterCommit(() -> shares.removed(entry));
        return true;
    }

    private void removed(QueueDb db, Entry entry, boolean bodyStays) throws SQLException {
        long freed = !bodyStays && bodies.deleteIfUnused(db, entry.body().id())
                ? entry.body().size()
                : 0;
        db.afterCommit(() -> {
            shares.removed(entry);
            room.freed(freed);
        });
    }

    private static byte[] read(MessageBytes body) {
        try (InputStream in = body.open()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
