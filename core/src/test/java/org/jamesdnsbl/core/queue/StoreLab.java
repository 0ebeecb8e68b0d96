package org.jamesdnsbl.core.queue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.customer.CustomerTerms;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.support.MessageBytes;

/** A real store on a clock that the test sets. Customers one and two have the domains one.example and two.example. */
final class StoreLab implements AutoCloseable {
    static final String RELAY = "relay a:25";
    static final String SPOOL = Lane.SPOOL_PREFIX + "spool";
    static final Customer ONE = new Customer("one");
    static final Customer TWO = new Customer("two");
    static final Book BOOK = new Book(Map.of("one.example", ONE, "two.example", TWO), Map.of());

    record Book(Map<String, Customer> domains, Map<Customer, CustomerTerms> terms) implements CustomerBook {
        @Override
        public Customer customerOf(Address recipient) {
            return domains.getOrDefault(recipient.domain(), Customer.NONE);
        }

        @Override
        public CustomerTerms terms(Customer customer) {
            return terms.getOrDefault(customer, CustomerTerms.DEFAULT);
        }

        @Override
        public long fingerprint() {
            return domains.hashCode();
        }
    }

    final AtomicLong time = new AtomicLong(1_800_000_000_000L);
    final List<Move> moves = new CopyOnWriteArrayList<>();
    final Path folder;
    MailStore store;

    final Clock clock = new Clock() {
        @Override
        public Instant instant() {
            return Instant.ofEpochMilli(time.get());
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return this;
        }
    };

    StoreLab(Path folder) {
        this.folder = folder;
        open();
    }

    void open() {
        store = MailStore.open(folder, clock);
        store.follow(BOOK);
    }

    CompletableFuture<Void> hear(List<Move> batch) {
        moves.addAll(batch);
        return CompletableFuture.completedFuture(null);
    }

    /** One line for each recipient of each move so far. */
    List<String> heard() {
        return moves.stream()
                .flatMap(move -> move.recipients().stream()
                        .map(to -> move.id() + " " + to + " " + move.kind() + " " + move.text()))
                .toList();
    }

    Envelope envelope(String lane, String id, String... recipients) {
        List<Recipient> to = Stream.of(recipients)
                .map(one -> new Recipient(Address.of(one), List.of()))
                .toList();
        Envelope fresh = Envelope.fresh(id, Address.of("ann@example.org"), to, time.get());
        return lane.equals(Lane.HELD) ? fresh.held(time.get(), "spam") : fresh.in(lane, true);
    }

    void accept(String text, Envelope... envelopes) {
        store.accept(List.of(envelopes), MessageBytes.of(text.getBytes(UTF_8))).join();
    }

    Lane lane(String name) {
        return store.openLane(name, () -> {});
    }

    long number(String sql) {
        try (QueueDb db = new QueueDb(folder.resolve(QueueDb.FILE_NAME))) {
            return db.ask(reader -> reader.number(sql));
        }
    }

    static Entry claim(Lane lane) {
        return lane.claim()
                .orElseGet(() -> soon().until(lane::claim, Optional::isPresent).orElseThrow());
    }

    static ConditionFactory soon() {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(20));
    }

    @Override
    public void close() {
        store.close();
    }
}
