package org.jamesdnsbl.core.forward;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.jamesdnsbl.core.forward.Simulation.customer;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.forward.SimulatedHost.Arrival;
import org.jamesdnsbl.core.forward.SimulatedHost.Habit;
import org.jamesdnsbl.core.queue.Move;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens to mail while time passes, clocks are set and routes change. */
class WaitingMailTest {
    private static final String ANN = "ann@example.org";
    private static final String BOB = "bob@one.example";
    private static final String EVE = "eve@two.example";

    @AutoClose
    private Simulation world;

    @BeforeEach
    void startWithAPrimaryThatIsDown(@TempDir Path folder) {
        world = new Simulation(folder, "");
        world.reload(customer("one", "", world.a));
        world.a.become(Habit.IS_DOWN);
    }

    @Test
    void pausesDoubleUpToTheLongestAndIgnoreTheWallClock() {
        world.send(ANN, BOB);
        world.run(1000);
        world.time.setWallClock(Duration.ofHours(5));

        List<Integer> calls = new ArrayList<>();
        for (long seconds : List.of(13, 4, 26, 6, 55, 7, 61)) {
            world.run(seconds * 1000);
            calls.add(world.a.calls);
        }

        assertThat(calls).containsExactly(1, 2, 2, 3, 3, 4, 5);
    }

    @Test
    void aClockThatIsSetBackLengthensNoPause() {
        world.send(ANN, BOB);
        world.run(1000);
        world.time.setWallClock(Duration.ofHours(-1));
        world.a.become(Habit.WORKS);

        world.send(ANN, "new@one.example");
        world.run(Simulation.FIRST_PAUSE + 1000);

        assertThat(world.a.received("new@one.example")).hasSize(1);
    }

    @Test
    void eachCustomerHasItsOwnLifetime() {
        world.reload(customer("one", "queue_lifetime 2m;", world.a) + customer("two", "", world.a));
        world.send(ANN, BOB, EVE);

        world.run(115_000);
        assertThat(world.gateway.arrivals).isEmpty();
        world.run(10_000);

        assertThat(world.gateway.received(ANN))
                .singleElement()
                .extracting(Arrival::text)
                .asString()
                .contains("rfc822; " + BOB, "Status: 4.4.7", "cannot connect")
                .doesNotContain(EVE);
    }

    @Test
    void aCustomerHearsOnceThatItsMailWaitsAndOnceThatItHasGone() {
        world.reload(customer("one", "notify it@elsewhere.example;", world.a) + customer("two", "", world.a));
        world.send(ANN, BOB, EVE);
        world.run(1000);
        world.time.setWallClock(Duration.ofMinutes(59));
        world.run(30_000);
        assertThat(world.gateway.arrivals).isEmpty();

        world.run(120_000);
        assertThat(world.gateway.arrivals)
                .singleElement()
                .extracting(Arrival::text)
                .asString()
                .contains("To: <it@elsewhere.example>", "Subject: Mail for one is waiting", "Messages waiting: 1");
        assertThat(world.store.moment("delay notice one").join()).isPositive();

        world.a.become(Habit.WORKS);
        world.run(180_000);
        assertThat(world.gateway.arrivals)
                .hasSize(2)
                .last()
                .extracting(Arrival::text)
                .asString()
                .contains("Subject: Mail for one has gone out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"IS_DOWN", "NEVER_GREETS", "DEFERS", "CLOSES_AT_RCPT"})
    void mailFollowsANewRouteAtWhateverMomentItChanges(Habit old) {
        world.a.become(old);
        for (long moment : List.of(0, 50, 100, 150, 200, 5500, 15_050, 16_150)) {
            world.reload(customer("one", "", world.a));
            world.send(ANN, moment + BOB);
            world.run(moment);

            world.reload(customer("one", "", world.b));
            world.run(1500);

            assertThat(world.b.received(moment + BOB)).as("after %d ms", moment).hasSize(1);
        }
    }

    @Test
    void mailThatWasRoutedBeforeAReloadAndStoredAfterItFollowsToo() {
        world.reload(customer("one", "", world.a) + customer("two", "", world.a));
        world.send(ANN, EVE);
        world.run(1000);
        Supplier<CompletableFuture<Void>> late = world.route(ANN, Simulation.to(BOB));

        world.reload(customer("one", "", world.b) + customer("two", "", world.a));
        world.run(500);
        late.get();
        world.run(3000);

        assertThat(world.b.received(BOB)).hasSize(1);
    }

    @Test
    void heldMailGoesOnWhenItsRouteReturnsAndOtherHeldMailStays() {
        world.a.become(Habit.BLOCKS_US);
        world.send(ANN, "blocked@one.example");
        world.run(3000);
        world.a.become(Habit.IS_DOWN);
        world.send(ANN, BOB);
        world.reload("");
        world.run(3000);
        assertThat(world.list(QueueAdmin.Shelf.HELD)).hasSize(2);

        world.reload(customer("one", "", world.b));
        world.run(4000);

        assertThat(world.b.arrivals).extracting(Arrival::recipient).containsExactly(BOB);
        assertThat(world.list(QueueAdmin.Shelf.HELD))
                .singleElement()
                .matches(mail -> mail.reason().contains("Client host rejected"));
    }

    @Test
    void eachAddressOfANameIsAHostOfItsOwnAndNewAddressesAreFound() {
        world.reload("context one { env_to { one.example; }; relay mail.one.example; };");
        world.send(ANN, BOB);
        world.run(1000);
        assertThat(world.list(QueueAdmin.Shelf.WAITING).get(0).reason()).contains("found no address");

        world.b.become(Habit.CLOSES_AT_RCPT);
        List<String> addresses = List.of(world.a.address, world.b.address, world.c.address);
        world.records.put("mail.one.example A", new DnsAnswer.Found(addresses, Duration.ZERO));
        world.run(Simulation.FIRST_PAUSE + 2000);
        assertThat(world.c.received(BOB)).hasSize(1);

        world.records.put("mail.one.example A", new DnsAnswer.CouldNotTell("timed out"));
        world.run(40_000);
        world.send(ANN, "later@one.example");
        world.run(1000);
        assertThat(world.c.received("later@one.example")).hasSize(1);
    }

    @Test
    void theHistoryHearsEveryTryInThePrimarysWords() {
        Queue<Move> moves = new ConcurrentLinkedQueue<>();
        world.store.report(batch -> {
            moves.addAll(batch);
            return completedFuture(null);
        });
        world.send(ANN, BOB);
        for (Habit habit : List.of(Habit.REFUSES_TO_GREET, Habit.DEFERS, Habit.WORKS)) {
            world.a.become(habit);
            world.run(habit == Habit.WORKS ? 60_000 : 12_000);
        }

        await().until(() -> moves.stream().anyMatch(move -> move.kind() == Move.Kind.DELIVERED));
        assertThat(moves.stream().map(Move::text).collect(Collectors.joining("\n")))
                .containsSubsequence(
                        "greeting: 421 busy", "192.0.2.1:25 said: 450 4.2.0 later", "192.0.2.1:25 said: 250 ok");
    }
}
