package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;

/** Finds the messages that a filter covers, each once, with its matching entries. */
final class MailSearch {
    private record Outage(long nextTry, String error) {}

    private final QueueDb db;
    private final BodyChunks bodies;
    private final Shelf shelf;
    private final MailFilter filter;
    private final long arrivedBy;
    private final Map<String, Outage> outages = new HashMap<>();

    interface Visitor {
        /** @return whether to go on */
        boolean visit(List<Entry> message) throws SQLException;
    }

    MailSearch(QueueDb db, BodyChunks bodies, Shelf shelf, MailFilter filter, long now) throws SQLException {
        this.db = db;
        this.bodies = bodies;
        this.shelf = shelf;
        this.filter = filter;
        this.arrivedBy = filter.olderThan().map(age -> now - age.toMillis()).orElse(Long.MAX_VALUE);
        db.forEach(
                "SELECT lane, next_try, error FROM outage",
                row -> outages.put(row.getString(1), new Outage(row.getLong(2), row.getString(3))));
    }

    /** Mail that arrives meanwhile is left out, so the walk ends, and a command leaves it alone. */
    void oldestFirst(Visitor visitor) throws SQLException {
        if (filter.ids().isEmpty()) {
            List<Pile> piles = piles();
            long newest = Long.MIN_VALUE;
            for (Pile pile : piles) {
                newest = Math.max(
                        newest,
                        db.number(
                                "SELECT max(arrived) FROM entry WHERE lane = ? AND customer = ?",
                                pile.lane(),
                                pile.customer().name()));
            }
            AgeWalk.Place start = new AgeWalk.Place(Long.MIN_VALUE, "", 0);
            walk(new AgeWalk(db, piles, false, start, Math.min(newest, arrivedBy), filter.words()), visitor);
        } else {
            for (List<Entry> message : named()) {
                if (!visitor.visit(message)) {
                    return;
                }
            }
        }
    }

    void newestFirst(long arrived, String id, Visitor visitor) throws SQLException {
        if (filter.ids().isEmpty()) {
            AgeWalk.Place start = new AgeWalk.Place(arrived, id, Long.MIN_VALUE);
            walk(new AgeWalk(db, piles(), true, start, Long.MIN_VALUE, filter.words()), visitor);
            return;
        }
        List<List<Entry>> messages = named();
        Collections.reverse(messages);
        for (List<Entry> message : messages) {
            long time = arrival(message);
            boolean follows = time < arrived
                    || (time == arrived && message.get(0).envelope().id().compareTo(id) < 0);
            if (follows && !visitor.visit(message)) {
                return;
            }
        }
    }

    private List<List<Entry>> named() throws SQLException {
        List<List<Entry>> messages = new ArrayList<>();
        for (String id : new TreeSet<>(filter.ids())) {
            messages.add(entries(id));
        }
        messages.removeIf(List::isEmpty);
        messages.sort(Comparator.comparingLong(MailSearch::arrival));
        return messages;
    }

    /** A message stands where its oldest entry does. */
    private void walk(AgeWalk walk, Visitor visitor) throws SQLException {
        AgeWalk.Place last = null;
        for (Optional<AgeWalk.Place> next = walk.next(); next.isPresent(); next = walk.next()) {
            AgeWalk.Place place = next.get();
            boolean seen = last != null
                    && last.arrived() == place.arrived()
                    && last.id().equals(place.id());
            last = place;
            List<Entry> message = seen ? List.of() : entries(place.id());
            if (!message.isEmpty() && arrival(message) == place.arrived() && !visitor.visit(message)) {
                return;
            }
        }
    }

    private List<Pile> piles() throws SQLException {
        return Pile.on(db, shelf).stream()
                .filter(pile -> filter.customers().test(pile.customer()))
                .toList();
    }

    private static long arrival(List<Entry> message) {
        return message.stream()
                .mapToLong(entry -> entry.envelope().arrived())
                .min()
                .orElseThrow();
    }

    /** The entries of one message that match, as they are stored just now. */
    List<Entry> entries(String id) throws SQLException {
        List<Entry> matching = new ArrayList<>();
        for (Entry entry : Rows.withId(db, id, bodies)) {
            if (matches(entry)) {
                matching.add(entry);
            }
        }
        return matching;
    }

    private boolean matches(Entry entry) throws SQLException {
        Envelope envelope = entry.envelope();
        return envelope.isHeld() == (shelf == Shelf.HELD)
                && envelope.arrived() <= arrivedBy
                && filter.covers(envelope, outage(envelope).error())
                && (filter.words().isEmpty()
                        || filter.hasWordsIn(
                                envelope, Heading.of(db, entry.body().id())));
    }

    private Outage outage(Envelope envelope) {
        return outages.getOrDefault(envelope.lane(), new Outage(0, envelope.note()));
    }

    ListedMail describe(List<Entry> message) throws SQLException {
        Heading heading = Heading.of(db, message.get(0).body().id());
        return message.stream()
                .map(entry -> describe(entry, heading))
                .reduce(ListedMail::merge)
                .orElseThrow();
    }

    private ListedMail describe(Entry entry, Heading heading) {
        Envelope envelope = entry.envelope();
        Outage outage = outage(envelope);
        return new ListedMail(
                envelope.id(),
                envelope.sender(),
                envelope.addresses(),
                entry.body().size(),
                Instant.ofEpochMilli(envelope.arrived()),
                Instant.ofEpochMilli(Math.max(envelope.due(), outage.nextTry())),
                envelope.tries(),
                List.of(envelope.lane()),
                outage.error(),
                heading.subject(),
                heading.author(),
                List.of(envelope.customer()));
    }
}
