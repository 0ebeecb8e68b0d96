package org.jamesdnsbl.core.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.queue.StoreLab.BOOK;
import static org.jamesdnsbl.core.queue.StoreLab.ONE;
import static org.jamesdnsbl.core.queue.StoreLab.RELAY;
import static org.jamesdnsbl.core.queue.StoreLab.SPOOL;
import static org.jamesdnsbl.core.queue.StoreLab.TWO;
import static org.jamesdnsbl.core.queue.StoreLab.claim;
import static org.jamesdnsbl.core.queue.StoreLab.soon;

import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.CustomerTerms;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.junit.jupiter.api.Test;

class CustomerSharesTest extends StoreCase {
    @Test
    void aBacklogLetsAnotherCustomerGoEveryOtherTime() {
        lab.accept(
                "x",
                IntStream.range(0, 500)
                        .mapToObj(n -> lab.envelope(RELAY, "a" + n, "bob@one.example"))
                        .toArray(Envelope[]::new));
        lab.accept("x", lab.envelope(RELAY, "b0", "kim@two.example"), lab.envelope(RELAY, "b1", "kim@two.example"));
        Lane lane = lab.lane(RELAY);

        assertThat(Stream.generate(() -> claim(lane).envelope().id()).limit(5))
                .containsExactly("a0", "b0", "a1", "b1", "a2");
        assertThat(lane.claim(TWO::equals)).isEmpty();
    }

    @Test
    void hugeEnvelopesAreReadAheadByWeightAndAllComeOut() {
        String[] many = IntStream.range(0, 100)
                .mapToObj(n -> n + "x".repeat(880) + "@one.example")
                .toArray(String[]::new);
        Lane lane = lab.lane(RELAY);
        lab.accept(
                "x",
                IntStream.range(0, 40)
                        .mapToObj(n -> lab.envelope(RELAY, "a" + n, many))
                        .toArray(Envelope[]::new));

        for (int n = 0; n < 40; n++) {
            assertThat(claim(lane).envelope().id()).isEqualTo("a" + n);
            assertThat(lane.ready()).isLessThanOrEqualTo(4);
        }
    }

    @Test
    void aSharedMessageCountsOnceForEachCustomer() {
        lab.accept(
                "12345",
                lab.envelope(RELAY, "m", "bob@one.example", "kim@two.example"),
                lab.envelope(RELAY, "m", "joe@one.example"),
                lab.envelope(Lane.HELD, "m", "lee@two.example"));

        soon().untilAsserted(() -> assertThat(lab.store.usage())
                .isEqualTo(Map.of(ONE, new Usage(1, 5, 0, 0), TWO, new Usage(1, 5, 1, 5))));
    }

    @Test
    void aQueueLimitStopsItsCustomerAloneAndCountsSpooledAndHeldMail() {
        lab.store.follow(withTerms(OptionalLong.of(10), Optional.empty()));
        lab.accept("12345", lab.envelope(Lane.HELD, "held", "bob@one.example"));
        assertThat(lab.store.allowance(ONE)).isEqualTo(Allowance.OPEN);

        lab.accept("12345", lab.envelope(SPOOL, "new", "bob@one.example", "kim@two.example"));
        assertThat(lab.store.allowance(ONE)).isEqualTo(Allowance.OVER_QUEUE_LIMIT);
        assertThat(lab.store.allowance(TWO)).isEqualTo(Allowance.OPEN);

        try (QueueAdmin admin = lab.store.admin()) {
            admin.delete(Shelf.HELD, MailFilter.ALL);
        }
        soon().until(() -> lab.store.allowance(ONE) == Allowance.OPEN);
    }

    @Test
    void messagesThatNeverEndTakeOnlyTheirCustomersShareOfTheDisk() throws Exception {
        long piece = Files.getFileStore(lab.folder).getUsableSpace() / 40;
        List<Arrival> open = new ArrayList<>();
        do {
            open.add(lab.store.arrival(List.of(Address.of("bob@one.example"))));
        } while (open.get(open.size() - 1).grow(piece));

        assertThat(open).hasSizeBetween(20, 38);
        assertThat(lab.store.allowance(ONE)).isEqualTo(Allowance.OVER_DISK_SHARE);
        assertThat(lab.store.allowance(TWO)).isEqualTo(Allowance.OPEN);
        assertThat(lab.store.arrival(List.of(Address.of("kim@two.example"))).grow(piece))
                .isTrue();

        open.forEach(Arrival::close);
        assertThat(lab.store.allowance(ONE)).isEqualTo(Allowance.OPEN);
    }

    @Test
    void aHeldLifetimeEndsOnlyItsCustomersOldHeldMail() {
        lab.store.report(lab::hear);
        lab.store.follow(withTerms(OptionalLong.empty(), Optional.of(Duration.ofHours(1))));
        lab.accept(
                "x",
                lab.envelope(Lane.HELD, "old", "bob@one.example", "kim@two.example"),
                lab.envelope(RELAY, "old", "joe@one.example"));
        lab.time.addAndGet(60_000);
        lab.accept("x", lab.envelope(Lane.HELD, "young", "bob@one.example"));

        lab.time.addAndGet(3_550_000);

        soon().until(() -> lab.heard().contains("old bob@one.example DELETED deleted by held_lifetime"));
        assertThat(lab.number("SELECT count(*) FROM entry")).isEqualTo(3);
    }

    @Test
    void storedMailFollowsItsDomainToAnotherCustomerEvenIfItIsBeingDelivered() {
        lab.accept("x", lab.envelope(RELAY, "m", "bob@one.example"), lab.envelope(Lane.HELD, "m", "joe@one.example"));
        Lane lane = lab.lane(RELAY);
        Entry claimed = claim(lane);

        lab.store.follow(new StoreLab.Book(Map.of("one.example", TWO), Map.of()));
        soon().until(() -> lab.store.usage(TWO).held() == 1);
        assertThat(lane.claim()).isEmpty();
        lane.release(claimed);

        soon().untilAsserted(() -> assertThat(lab.store.usage()).isEqualTo(Map.of(TWO, new Usage(1, 1, 1, 1))));
        assertThat(claim(lane).envelope().customer()).isEqualTo(TWO);
    }

    @Test
    void aClockThatIsSetBackFreezesNoRetry() {
        Lane lane = lab.lane(RELAY);
        lab.accept("x", lab.envelope(RELAY, "m", "bob@one.example").deferred(lab.time.get() + 30_000, "later"));

        lab.time.addAndGet(-3_600_000);

        assertThat(claim(lane).envelope().id()).isEqualTo("m");
    }

    @Test
    void norDoesOneThatWasSetBackWhileTheServerWasStopped() {
        lab.accept("x", lab.envelope(RELAY, "m", "bob@one.example"));
        lab.close();
        lab.time.addAndGet(-3_600_000);
        lab.open();

        lab.store.limitPauses(Duration.ofMinutes(5));

        assertThat(claim(lab.lane(RELAY)).envelope().id()).isEqualTo("m");
    }

    @Test
    void theCountsAgreeWithTheEntriesAfterAnyChanges() {
        Random random = new Random(12);
        List<String> people = List.of("a@one.example", "b@one.example", "c@two.example", "d@else.example");
        Lane lane = lab.lane(RELAY);
        try (QueueAdmin admin = lab.store.admin()) {
            for (int step = 0; step < 200; step++) {
                String id = "m" + step;
                MailFilter some = MailFilter.id("m" + random.nextInt(step + 1))
                        .between(Set.of(), Set.of(people.get(random.nextInt(4))));
                switch (random.nextInt(6)) {
                    case 0 -> admin.release(some);
                    case 1 -> admin.delete(random.nextBoolean() ? Shelf.HELD : Shelf.WAITING, some);
                    case 2 ->
                        lane.claim()
                                .ifPresent(entry -> lane.replace(
                                                entry,
                                                random.nextBoolean()
                                                        ? List.of()
                                                        : List.of(
                                                                entry.envelope().held(0, "why")),
                                                List.of())
                                        .join());
                    default ->
                        lab.accept(
                                "x".repeat(step),
                                people.stream()
                                        .filter(one -> random.nextInt(3) > 0)
                                        .map(one -> lab.envelope(
                                                random.nextBoolean() ? RELAY : Lane.HELD, id, one, people.get(0)))
                                        .toArray(Envelope[]::new));
                }
            }
            assertThat(admin.heldCount())
                    .isPositive()
                    .isEqualTo(lab.number("SELECT count(DISTINCT id) FROM entry WHERE lane = 'held'"));
        }
        String counted =
                "SELECT customer, lane, count(*), sum(size) FROM (SELECT DISTINCT customer, lane, body, size FROM entry) GROUP BY 1, 2";
        String kept = "SELECT customer, lane, messages, bytes FROM tally";
        assertThat(lab.number("SELECT count(*) FROM (" + counted + " EXCEPT " + kept + ")"))
                .isZero();
        assertThat(lab.number("SELECT count(*) FROM (" + kept + " EXCEPT " + counted + ")"))
                .isZero();
        assertThat(lab.number("SELECT count(*) FROM chunk"))
                .isEqualTo(lab.number("SELECT count(DISTINCT body) FROM entry"));
    }

    private static CustomerBook withTerms(OptionalLong limit, Optional<Duration> heldLifetime) {
        return new StoreLab.Book(
                BOOK.domains(),
                Map.of(ONE, new CustomerTerms(limit, Optional.empty(), heldLifetime, Optional.empty())));
    }
}
