package org.jamesdnsbl.core.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.forward.Simulation.customer;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.forward.SimulatedHost.Habit;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.smtp.Reply;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What one customer, sender or stranger can do to the mail of another. */
class SharedHostTest {
    private static final String ANN = "ann@example.org";
    private static final String BOB = "bob@one.example";
    private static final String EVE = "eve@two.example";

    @AutoClose
    private Simulation world;

    @BeforeEach
    void startWithTwoCustomersOnOneHost(@TempDir Path folder) {
        world = new Simulation(folder, "");
        world.reload(customer("one", "", world.a) + customer("two", "", world.a));
    }

    private void flood(int count, String recipient) {
        IntStream.range(0, count).forEach(n -> world.send(ANN, recipient));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBacklogKeepsAnotherCustomerWaitingForOneTurn(boolean sameLane) {
        world.reload(customer("one", "", world.a)
                + (sameLane ? customer("two", "", world.a) : customer("two", "", world.a, world.b)));
        world.a.become(Habit.TAKES_ONE_CONNECTION);
        flood(200, BOB);
        world.run(2000);

        world.send(ANN, EVE);
        world.run(1000);

        assertThat(world.a.received(EVE)).hasSize(1);
        assertThat(world.a.received(BOB)).hasSizeBetween(5, 20);
    }

    @Test
    void customersWhoseMailHangsLeaveAConnectionFree() {
        StringBuilder slow = new StringBuilder(customer("two", "", world.a));
        for (int n = 0; n < 3; n++) {
            world.reload(slow.append(customer("slow" + n, "", world.a)).toString());
            world.a.tarpit.add("x@slow" + n + ".example");
            flood(30, "x@slow" + n + ".example");
            world.run(3000);
        }

        world.send(ANN, EVE);
        world.run(500);

        assertThat(world.a.received(EVE)).hasSize(1);
        assertThat(world.a.mostOpen).isEqualTo(Sessions.MAX);
    }

    @ParameterizedTest
    @CsvSource({"bob@one.example, 421", "bob@one.example, 530", "ann@example.org, 421", "ann@example.org, 530"})
    void aReplyAboutOneRecipientOrSenderIsNotHeldAgainstTheHost(String address, int code) {
        world.a.replies.put(address, new Reply(code, null, "not now"));
        flood(30, BOB);
        world.run(8000);

        world.send("kim@example.org", EVE);
        world.run(500);

        assertThat(world.a.received(EVE)).hasSize(1);
        assertThat(world.list(QueueAdmin.Shelf.WAITING))
                .hasSize(30)
                .allMatch(mail -> mail.reason().contains(code + " not now"));
    }

    @Test
    void aHostThatTurnsAwayEverySenderIsPaused() {
        world.a.become(Habit.HANGS_UP_AT_MAIL);
        IntStream.range(0, 100).forEach(n -> world.send(n + ANN, BOB));

        world.run(Simulation.FIRST_PAUSE - 1000);

        assertThat(world.a.calls).isBetween(3, 6);
    }

    @Test
    void oneCustomersDemandForTlsHasItsOwnPause() {
        world.reload(customer("one", "relay_tls encrypt;", world.a) + customer("two", "", world.a));
        world.a.become(Habit.REFUSES_TO_GREET);
        world.send(ANN, BOB);
        world.run(1000);
        world.a.become(Habit.WORKS);

        world.send(ANN, EVE);
        world.run(1000);

        assertThat(world.a.arrivals)
                .extracting(SimulatedHost.Arrival::recipient)
                .containsExactly(EVE);
    }

    @Test
    void aFloodOfEtrnCostsAFewCallsAndTheFirstActsAtOnce() {
        world.a.become(Habit.IS_DOWN);
        world.send(ANN, BOB);
        world.run(2000);
        world.etrn("one.example");
        world.run(1200);
        assertThat(world.a.calls).isEqualTo(2);

        for (int second = 0; second < 60; second++) {
            IntStream.range(0, 1000).forEach(n -> world.etrn("one.example"));
            world.run(1000);
        }

        assertThat(world.a.calls).isBetween(6, 12);
        world.run(Simulation.FIRST_PAUSE);
        world.a.become(Habit.WORKS);
        world.run(2 * Simulation.FIRST_PAUSE + 2000);
        assertThat(world.a.received(BOB))
                .as("the pause has not grown with the flood")
                .hasSize(1);
    }

    @Test
    void hostsThatHoldManyConnectionsLeaveRoomForAnother() {
        List<SimulatedHost> slow = IntStream.range(0, 36)
                .mapToObj(n -> world.host("198.51.100." + n))
                .toList();
        world.reload(customer("two", "", world.a)
                + IntStream.range(0, slow.size())
                        .mapToObj(n -> customer("slow" + n, "", slow.get(n)))
                        .collect(Collectors.joining()));
        String[] everyone = IntStream.range(0, slow.size())
                .mapToObj(n -> "x@slow" + n + ".example")
                .toArray(String[]::new);
        slow.forEach(host -> host.tarpit.addAll(List.of(everyone)));
        IntStream.range(0, 20).forEach(n -> world.send(ANN, everyone));
        world.run(4000);

        world.send(ANN, EVE);
        world.run(500);

        assertThat(slow.stream().mapToInt(host -> host.calls).sum()).isEqualTo(500);
        assertThat(world.a.received(EVE)).hasSize(1);
    }

    @Test
    void exchangersThatNeverGreetKeepNoOtherDomainOut(@TempDir Path folder) {
        try (Simulation byMx = new Simulation(folder, "", "")) {
            byMx.a.become(Habit.NEVER_GREETS);
            byMx.records.put("good.example A", new DnsAnswer.Found(List.of(byMx.b.address), Duration.ZERO));
            for (int n = 0; n < 150; n++) {
                byMx.records.put(n + ".example A", new DnsAnswer.Found(List.of(byMx.a.address), Duration.ZERO));
            }
            byMx.send(
                    ANN,
                    IntStream.range(0, 150).mapToObj(n -> "x@" + n + ".example").toArray(String[]::new));
            byMx.run(1000);

            byMx.send(ANN, "kim@good.example");
            byMx.run(Schedule.STALL_MILLIS + 3000);

            assertThat(byMx.b.received("kim@good.example")).hasSize(1);
        }
    }
}
