package org.jamesdnsbl.core.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.queue.StoreLab.ONE;
import static org.jamesdnsbl.core.queue.StoreLab.RELAY;
import static org.jamesdnsbl.core.queue.StoreLab.SPOOL;
import static org.jamesdnsbl.core.queue.StoreLab.claim;
import static org.jamesdnsbl.core.queue.StoreLab.soon;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.junit.jupiter.api.Test;

class JournalTest extends StoreCase {
    @Test
    void everyMoveOfEachRecipientIsToldInOrder() {
        lab.store.report(lab::hear);
        Lane lane = lab.lane(RELAY);
        lab.accept("x", lab.envelope(RELAY, "m", "a@one.example", "b@one.example", "c@one.example"));
        Entry first = claim(lane);
        Envelope all = first.envelope();
        lane.replace(
                        first,
                        List.of(all.to(all.recipients().subList(2, 3)).deferred(0, "451 busy")),
                        List.of(),
                        List.of(
                                Departure.delivered(all.addresses().subList(0, 1), "250 ok"),
                                Departure.bounced(all.addresses().subList(1, 2), "550 no")))
                .join();
        Entry second = claim(lane);
        lane.replace(second, List.of(second.envelope().held(0, "refused")), List.of())
                .join();
        try (QueueAdmin admin = lab.store.admin()) {
            admin.release(MailFilter.ALL, "ann");
            admin.delete(Shelf.WAITING, MailFilter.ALL, "bob");
        }

        lab.close();

        assertThat(lab.heard())
                .containsExactly(
                        "m a@one.example WAITING waiting for relay a:25",
                        "m b@one.example WAITING waiting for relay a:25",
                        "m c@one.example WAITING waiting for relay a:25",
                        "m a@one.example DELIVERED 250 ok",
                        "m b@one.example BOUNCED 550 no",
                        "m c@one.example TRIED 451 busy",
                        "m c@one.example HELD refused",
                        "m c@one.example RELEASED released by ann",
                        "m c@one.example DELETED deleted by bob");
        assertThat(lab.moves).extracting(Move::customer).containsOnly(ONE);
        assertThat(lab.number("SELECT (SELECT count(*) FROM journal) + (SELECT count(*) FROM unlogged)"))
                .isZero();
    }

    @Test
    void whatTheListenerDidNotStoreIsToldAfterARestart() {
        lab.store.report(moves -> CompletableFuture.failedFuture(new IllegalStateException("busy")));
        lab.accept("x", lab.envelope(Lane.HELD, "m", "a@one.example"));
        lab.close();
        lab.open();

        lab.store.report(lab::hear);

        soon().untilAsserted(() -> assertThat(lab.heard()).containsExactly("m a@one.example HELD spam"));
    }

    @Test
    void aCommandTellsTheListenerItselfOnlyWhileNoServerRuns() {
        lab.accept("x", lab.envelope(Lane.HELD, "m", "a@one.example"));
        try (QueueAdmin admin = QueueAdmin.open(lab.folder, lab.clock).orElseThrow()) {
            admin.delete(Shelf.HELD, MailFilter.ALL, "ann");
            admin.reportUnlessServed(() -> lab::hear);
            assertThat(lab.moves).isEmpty();

            lab.close();
            admin.reportUnlessServed(() -> lab::hear);
            admin.reportUnlessServed(() -> lab::hear);
        }

        assertThat(lab.heard()).containsExactly("m a@one.example DELETED deleted by ann");
    }

    @Test
    void mailIsNeverBothInTheSpoolAndOnItsWay() {
        lab.store.report(lab::hear);
        Lane spool = lab.lane(SPOOL);
        lab.accept("x", lab.envelope(SPOOL, "m-!1234567", "a@one.example", "dropped@two.example"));
        Entry entry = claim(spool);

        lab.store
                .pass(List.of(lab.envelope(RELAY, "m", "a@one.example")), entry.body())
                .join();
        assertThat(lab.store.firstDue("", 9).join()).containsOnlyKeys(SPOOL);

        spool.replace(entry, List.of(), List.of()).join();
        assertThat(lab.store.firstDue("", 9).join()).containsOnlyKeys(RELAY);
        assertThat(lab.number("SELECT count(*) FROM chunk")).isEqualTo(1);
        lab.close();
        assertThat(lab.heard())
                .containsExactly(
                        "m a@one.example WAITING waiting for relay a:25",
                        "m dropped@two.example DELETED the pipeline did not pass it on to this recipient");
    }

    @Test
    void whatWasPassedOnIsStoredWhenEitherOfTwoSpooledCopiesEnds() {
        Lane spool = lab.lane(SPOOL);
        lab.accept("x", lab.envelope(SPOOL, "m", "a@one.example"), lab.envelope(SPOOL, "m!aB3d", "b@one.example"));
        Entry first = claim(spool);
        Entry second = claim(spool);

        lab.store
                .pass(List.of(lab.envelope(RELAY, "m", "b@one.example")), second.body())
                .join();
        spool.replace(second, List.of(), List.of()).join();
        lab.store
                .pass(List.of(lab.envelope(RELAY, "m", "a@one.example")), first.body())
                .join();
        assertThat(lab.number("SELECT count(*) FROM entry WHERE lane = 'relay a:25'"))
                .isEqualTo(1);

        spool.release(first);
        soon().until(() -> lab.number("SELECT count(*) FROM entry WHERE lane = 'relay a:25'") == 2);
    }

    @Test
    void aRecipientThatIsDeletedInThePipelineStaysDeletedAndTheOthersGoOn() {
        Lane spool = lab.lane(SPOOL);
        lab.accept("x", lab.envelope(SPOOL, "m", "a@one.example", "b@one.example"));
        Entry entry = claim(spool);
        lab.store
                .pass(List.of(lab.envelope(RELAY, "m", "a@one.example", "b@one.example")), entry.body())
                .join();
        try (QueueAdmin admin = lab.store.admin()) {
            admin.delete(Shelf.WAITING, MailFilter.ALL.between(Set.of(), Set.of("a@one.example")));
        }

        spool.replace(entry, List.of(), List.of()).join();

        Entry rest = claim(lab.lane(RELAY));
        assertThat(rest.envelope().addresses()).containsExactly(Address.of("b@one.example"));
        assertThat(rest.body().open()).hasContent("x");
        assertThat(lab.number("SELECT count(*) FROM entry")).isEqualTo(1);
    }

    @Test
    void mailThatIsDeletedInThePipelineGoesToNoAliasEither() {
        Lane spool = lab.lane(SPOOL);
        lab.accept("x", lab.envelope(SPOOL, "m", "a@one.example"));
        Entry entry = claim(spool);
        lab.store
                .pass(List.of(lab.envelope(RELAY, "m", "alias@one.example")), entry.body())
                .join();
        try (QueueAdmin admin = lab.store.admin()) {
            admin.delete(Shelf.WAITING, MailFilter.ALL);
        }

        spool.replace(entry, List.of(), List.of()).join();

        assertThat(lab.number("SELECT (SELECT count(*) FROM entry) + (SELECT count(*) FROM chunk)"))
                .isZero();
    }
}
