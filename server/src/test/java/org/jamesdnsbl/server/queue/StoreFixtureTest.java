package org.jamesdnsbl.server.queue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.james.core.MailAddress;
import org.apache.james.queue.api.MailQueueFactory;
import org.apache.mailet.Mail;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.CustomerBook;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.Move;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.queue.Usage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

/** Stores in each format. Every later release must read them: never regenerate the files. */
class StoreFixtureTest {
    private static final String MESSAGE = "Subject: fixture\r\n\r\ncaf\u00e9\r\n";

    @TempDir
    Path folder;

    private MailStore store;

    @BeforeEach
    void open() throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("queue-v1.db")) {
            Files.copy(fixture, folder.resolve("queue.db"));
        }
        store = MailStore.open(folder, Clock.systemUTC());
    }

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void spooledMailReachesJames() throws Exception {
        SqliteMailQueue spool = new SqliteMailQueueFactory(store).createQueue(MailQueueFactory.SPOOL);

        Mail mail =
                Flux.from(spool.deQueue()).blockFirst(Duration.ofSeconds(10)).getMail();

        assertThat(mail.getName()).isEqualTo("SPOOLED");
        assertThat(mail.getRemoteAddr()).isEqualTo("192.0.2.1");
        assertThat(mail.getRecipients()).containsExactly(new MailAddress("bob@one.example"));
        assertThat(mail.attributes())
                .extracting(attribute -> (Object) attribute.getValue().value())
                .containsOnly("text", true, 3);
        assertThat(mail.getMessage().getSubject()).isEqualTo("fixture");
    }

    @Test
    void waitingMailKeepsItsRouteAndWarning() {
        Entry entry = store.openLane("relay mail.one.example:25", () -> {})
                .page(null)
                .join()
                .get(0);

        assertThat(entry.envelope().routed()).isTrue();
        assertThat(entry.envelope().recipients())
                .containsExactly(new Recipient(Address.of("bob@one.example"), List.of("X-RBL-Warning: listed")));
        assertThat(entry.body().isEightBit()).isTrue();
    }

    @Test
    void heldMailKeepsItsReasonAndBytes() throws IOException {
        List<ListedMail> held = new ArrayList<>();
        try (QueueAdmin admin = store.admin()) {
            admin.list(Shelf.HELD, MailFilter.ALL, 10, held::add);

            assertThat(held).extracting(ListedMail::reason).containsExactly("its relay route is gone");
            assertThat(admin.heldBody("HELD").orElseThrow().open()).hasBinaryContent(MESSAGE.getBytes(UTF_8));
        }
    }

    @Test
    void mailOfTheFirstFormatFindsItsCustomer(@TempDir Path conf) throws IOException {
        Files.writeString(
                conf.resolve("dnsbl.conf"), "context one { env_to { one.example; }; relay mail.one.example; };");

        store.follow(CustomerBook.of(PolicyLoader.load(conf).policy()));

        await().untilAsserted(() -> assertThat(store.usage())
                .isEqualTo(
                        Map.of(new Customer("one"), new Usage(1, 27, 1, 27), Customer.NONE, new Usage(1, 27, 0, 0))));
    }

    @Test
    void theSecondFormatKeepsCustomersSendersAndUntoldMoves(@TempDir Path second) throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("queue-v2.db")) {
            Files.copy(fixture, second.resolve("queue.db"));
        }
        List<Move> moves = new ArrayList<>();

        try (MailStore opened = MailStore.open(second, Clock.systemUTC());
                QueueAdmin admin = opened.admin()) {
            opened.report(batch -> {
                moves.addAll(batch);
                return CompletableFuture.completedFuture(null);
            });

            assertThat(opened.usage())
                    .isEqualTo(Map.of(
                            new Customer("one"), new Usage(1, 27, 0, 0), new Customer("two"), new Usage(0, 0, 1, 27)));
            assertThat(admin.page(Shelf.HELD, MailFilter.ALL.searching("fixture"), "", 9))
                    .flatExtracting(ListedMail::to)
                    .containsExactly(Address.of("kim@two.example"));
            assertThat(opened.openLane("relay mail.one.example:25", () -> {})
                            .page(null)
                            .join()
                            .get(0)
                            .envelope()
                            .recipients())
                    .containsExactly(new Recipient(
                            Address.of("bob@one.example"),
                            List.of("Authentication-Results: mx2.example.net;", "\tspf=pass"),
                            Optional.of(Address.of("SRS0=hash=tt=example.org=ann@srs.example")),
                            true));
        }

        assertThat(moves)
                .extracting(Move::kind, Move::text)
                .containsExactly(tuple(Move.Kind.DELETED, "deleted by cli:root"));
    }
}
