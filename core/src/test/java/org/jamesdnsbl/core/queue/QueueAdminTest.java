package org.jamesdnsbl.core.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jamesdnsbl.core.queue.StoreLab.ONE;
import static org.jamesdnsbl.core.queue.StoreLab.RELAY;
import static org.jamesdnsbl.core.queue.StoreLab.claim;
import static org.jamesdnsbl.core.queue.StoreLab.soon;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.junit.jupiter.api.Test;

class QueueAdminTest extends StoreCase {
    @Test
    void pagesShowEachMessageOnceNewestFirst() {
        List<Envelope> envelopes = new ArrayList<>();
        for (int n = 100; n < 400; n++) {
            lab.time.addAndGet(n % 7 == 0 ? 1 : 0);
            envelopes.add(
                    n % 3 == 0
                            ? lab.envelope(Lane.HELD, "m" + n, "a@one.example", "b@two.example")
                            : lab.envelope(Lane.HELD, "m" + n, n % 2 == 0 ? "a@one.example" : "b@two.example"));
        }
        lab.accept("x", envelopes.toArray(Envelope[]::new));

        List<String> seen = new ArrayList<>();
        try (QueueAdmin admin = lab.store.admin()) {
            for (List<ListedMail> page = admin.page(Shelf.HELD, MailFilter.ALL, "", 23);
                    !page.isEmpty();
                    page = admin.page(
                            Shelf.HELD,
                            MailFilter.ALL,
                            page.get(page.size() - 1).cursor(),
                            23)) {
                page.forEach(mail -> seen.add(mail.id()));
            }
            assertThatThrownBy(() -> admin.page(Shelf.HELD, MailFilter.ALL, "x-y", 1))
                    .isInstanceOf(IllegalArgumentException.class);
        }

        assertThat(seen)
                .isEqualTo(
                        IntStream.range(0, 300).mapToObj(n -> "m" + (399 - n)).toList());
    }

    @Test
    void wordsAreFoundInTheEnvelopeAndTheDecodedHeaderBeforeAndAfterThatIsIndexed() {
        lab.accept(
                "From: Petra Quill <pq@shop.example>\r\nSubject: =?utf-8?Q?Re=C3=A7u?=\r\n 4711\r\n\r\nSubject: body\r\n",
                lab.envelope(Lane.HELD, "m", "Bob@one.example"));
        lab.accept("Subject: other\r\n\r\n", lab.envelope(Lane.HELD, "n", "Özil@two.example"));

        for (int round = 0; round < 2; round++) {
            for (String query : List.of("QUILL", "REÇU 4711", "bob@one pq@shop")) {
                assertThat(held(MailFilter.ALL.searching(query)))
                        .as(query)
                        .extracting(ListedMail::subject)
                        .containsExactly("Reçu 4711");
            }
            assertThat(held(MailFilter.ALL.searching("özil other"))).hasSize(1);
            for (String query : List.of("quill two.example", "body", "%", "' OR 1=1 --")) {
                assertThat(held(MailFilter.ALL.searching(query))).as(query).isEmpty();
            }
            soon().until(() -> lab.number("SELECT count(*) FROM heading") == 2);
        }
    }

    @Test
    void aCustomerNeitherSeesNorFindsNorChangesAnothersRecipients() {
        lab.accept(
                "x",
                lab.envelope(Lane.HELD, "m", "mine@one.example", "secret@two.example"),
                lab.envelope(Lane.HELD, "n", "secret@two.example"));
        MailFilter mine = MailFilter.ALL.of(ONE::equals);

        assertThat(held(mine)).flatExtracting(ListedMail::to).containsExactly(Address.of("mine@one.example"));
        assertThat(held(mine.searching("secret"))).isEmpty();
        try (QueueAdmin admin = lab.store.admin()) {
            assertThat(admin.body(Shelf.HELD, mine.named("n"))).isEmpty();
            assertThat(admin.delete(Shelf.HELD, mine.named("n"), "one")).isZero();
            assertThat(admin.release(mine.named("m"), "one")).isEqualTo(1);
        }

        assertThat(held(MailFilter.ALL))
                .flatExtracting(ListedMail::to)
                .map(Address::text)
                .containsExactly("secret@two.example", "secret@two.example");
        assertThat(claim(lab.lane(Lane.RELEASED)).envelope().addresses())
                .containsExactly(Address.of("mine@one.example"));
    }

    @Test
    void aListingThatWaitsForItsReaderLetsTheLogStartOver() {
        lab.accept(
                "x",
                IntStream.range(0, 20)
                        .mapToObj(n -> lab.envelope(RELAY, "m" + n, "a@one.example"))
                        .toArray(Envelope[]::new));
        List<String> listed = new ArrayList<>();

        try (QueueAdmin admin = lab.store.admin()) {
            admin.list(Shelf.WAITING, MailFilter.ALL, Long.MAX_VALUE, mail -> {
                listed.add(mail.id());
                if (listed.size() == 10) {
                    lab.time.incrementAndGet();
                    lab.accept("x", lab.envelope(RELAY, "meanwhile", "a@one.example"));
                    soon().until(() -> lab.number("PRAGMA wal_checkpoint(TRUNCATE)") == 0);
                }
            });
        }

        assertThat(listed).hasSize(20).doesNotHaveDuplicates();
    }

    @Test
    void aFlushMakesMailDueAndCountsAlsoWhatWasDue() {
        lab.accept(
                "x",
                lab.envelope(RELAY, "due", "a@one.example"),
                lab.envelope(RELAY, "later", "a@one.example").deferred(Long.MAX_VALUE - 1, "busy"));

        try (QueueAdmin admin = lab.store.admin()) {
            assertThat(admin.flush(MailFilter.ALL)).isEqualTo(2);
        }

        assertThat(lab.number("SELECT max(due) FROM entry")).isEqualTo(lab.time.get());
    }

    @Test
    void aRecipientKeepsItsOwnSenderAndHeaders() {
        List<Recipient> to = List.of(
                new Recipient(
                        Address.of("a@one.example"),
                        List.of("Authentication-Results: mx;", "\tspf=pass"),
                        Optional.of(Address.of("SRS0=x@srs.example")),
                        true),
                new Recipient(Address.of("b@one.example"), List.of("X-RBL-Warning: :marked")));
        lab.accept("x", lab.envelope(RELAY, "m").to(to));

        assertThat(lab.lane(RELAY).page(null).join().get(0).envelope().recipients())
                .isEqualTo(to);
    }

    @Test
    void aSubjectCannotMoveTheCursorOrGrowWithoutEnd() {
        assertThat(Heading.parse("subject : =?utf-8?Q?a=1B[2J=0Ab=E2=80=AEc?=\r\nSubject: second\r\n")
                        .subject())
                .isEqualTo("a [2J b c");
        assertThat(Heading.parse("Subject: " + "x".repeat(100_000)).subject()).hasSize(300);
        assertThat(Heading.parse("\r\nSubject: in the body\r\n").subject()).isEmpty();
    }

    private List<ListedMail> held(MailFilter filter) {
        try (QueueAdmin admin = lab.store.admin()) {
            return admin.page(Shelf.HELD, filter, "", 100);
        }
    }
}
