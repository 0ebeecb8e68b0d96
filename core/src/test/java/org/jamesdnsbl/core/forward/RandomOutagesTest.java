package org.jamesdnsbl.core.forward;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.forward.SimulatedHost.Habit;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Four customers on three hosts that change their habits at random, while routes change and mail arrives. {@code
 * -Dsimulation.seeds=1000} runs more seeds.
 */
class RandomOutagesTest {
    private static final List<String> CUSTOMERS = List.of("one", "two", "three", "four");
    private static final int STORMY_SECONDS = 900;
    private static final long LIFETIME = 600_000;
    /** What is not pause: two hosts that stall, a slow greeting, and the ticks that notice them. */
    private static final long WORK =
            2 * Schedule.STALL_MILLIS + SimulatedHost.SLOW_GREETING_MILLIS + 4 * Simulation.TICK;

    private final Map<String, List<SimulatedHost>> routes = new LinkedHashMap<>();
    /** When a host or a customer's route last changed. */
    private final Map<Object, Long> changed = new HashMap<>();

    private final Map<String, Long> accepted = new LinkedHashMap<>();
    private final Set<String> ended = new HashSet<>();
    private Simulation world;
    private List<SimulatedHost> hosts;
    private Random random;

    static IntStream seeds() {
        return IntStream.rangeClosed(1, Integer.getInteger("simulation.seeds", 8));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void mailForAWorkingHostGoesWithinOnePauseAndNoRecipientIsLost(int seed, @TempDir Path folder) {
        random = new Random(seed);
        try (Simulation simulation = new Simulation(folder, "", "outbound.gateway = 192.0.2.9\nqueue.lifetime = 10m")) {
            world = simulation;
            hosts = List.of(world.a, world.b, world.c);
            CUSTOMERS.forEach(this::changeRoute);
            for (int second = 0; second < STORMY_SECONDS; second++) {
                act();
                world.run(1000);
                checkThatNothingIsOverdue();
            }
            // Hosts stay as they are, so some mail can only expire. Each time-out may keep it five minutes more.
            for (int round = 0;
                    round < 240 && !world.list(QueueAdmin.Shelf.WAITING).isEmpty();
                    round++) {
                world.run(LIFETIME / 20);
                checkThatNothingIsOverdue();
            }

            assertThat(world.list(QueueAdmin.Shelf.WAITING)).isEmpty();
            assertThat(ends())
                    .containsExactlyInAnyOrderElementsOf(accepted.keySet())
                    .hasSizeGreaterThan(100);
            assertThat(hosts).allMatch(host -> host.mostOpen <= Sessions.MAX);
        }
    }

    private void act() {
        int die = random.nextInt(400);
        String customer = CUSTOMERS.get(random.nextInt(CUSTOMERS.size()));
        if (die < 30) {
            IntStream.range(0, die == 0 ? 25 : 1).forEach(n -> send(customer));
        } else if (die < 36) {
            SimulatedHost host = hosts.get(random.nextInt(hosts.size()));
            host.become(random.nextInt(5) == 0 ? Habit.WORKS : Habit.values()[random.nextInt(Habit.values().length)]);
            changed.put(host, world.time.ticks());
        } else if (die < 38) {
            changeRoute(customer);
        } else if (die < 39) {
            world.etrn(customer + ".example");
        }
    }

    private void send(String customer) {
        String[] recipients = new String[1 + random.nextInt(4)];
        for (int i = 0; i < recipients.length; i++) {
            recipients[i] = "r" + accepted.size() + "@" + customer + ".example";
            accepted.put(recipients[i], world.time.ticks());
        }
        world.send("s" + random.nextInt(8) + "@example.org", recipients);
    }

    private void changeRoute(String customer) {
        List<SimulatedHost> shuffled = new ArrayList<>(hosts);
        Collections.shuffle(shuffled, random);
        routes.put(customer, shuffled.subList(0, 1 + random.nextInt(hosts.size())));
        changed.put(customer, world.time.ticks());
        world.reload(routes.entrySet().stream()
                .map(route ->
                        Simulation.customer(route.getKey(), "", route.getValue().toArray(SimulatedHost[]::new)))
                .collect(Collectors.joining()));
    }

    private void checkThatNothingIsOverdue() {
        Map<String, Long> since = new HashMap<>();
        CUSTOMERS.forEach(customer -> since.put(customer + ".example", deliverableSince(customer)));
        long limit = world.time.ticks() - Simulation.LONGEST_PAUSE - WORK;
        hosts.forEach(host -> host.arrivals.forEach(arrival -> ended.add(arrival.recipient())));
        List<String> due = accepted.keySet().stream()
                .filter(to -> !ended.contains(to))
                .filter(to -> Math.max(accepted.get(to), since.get(to.substring(to.indexOf('@') + 1))) < limit)
                .toList();
        if (!due.isEmpty()) {
            ended.addAll(ends());
            assertThat(due.stream().filter(to -> !ended.contains(to)))
                    .as(() -> "overdue at " + world.time.ticks() + " with "
                            + hosts.stream().map(host -> host.habit).toList() + ": "
                            + world.list(QueueAdmin.Shelf.WAITING).stream()
                                    .filter(mail ->
                                            due.contains(mail.to().get(0).text()))
                                    .limit(2)
                                    .toList())
                    .isEmpty();
        }
    }

    /** Since when nothing has stood between this customer's mail and a host that works. */
    private long deliverableSince(String customer) {
        // Mail that a silent host has in hand waits for its time-out, whatever happens elsewhere.
        long since = changed.get(customer);
        for (SimulatedHost host : hosts) {
            if (host.habit == Habit.FALLS_SILENT
                    || (host.habit.delays() && routes.get(customer).contains(host))) {
                return Long.MAX_VALUE;
            }
            since = Math.max(since, host.delayedUntil);
        }
        for (SimulatedHost host : routes.get(customer)) {
            since = Math.max(since, changed.getOrDefault(host, 0L));
            if (!host.habit.passesOn()) {
                return host.habit.works() ? since : Long.MAX_VALUE;
            }
        }
        return Long.MAX_VALUE;
    }

    /** A recipient once for each delivery, report and held copy. */
    private List<String> ends() {
        List<String> ends = new ArrayList<>();
        hosts.forEach(host -> host.arrivals.forEach(arrival -> ends.add(arrival.recipient())));
        Pattern reported = Pattern.compile("Final-Recipient: rfc822; (\\S+)");
        world.gateway.arrivals.forEach(
                report -> reported.matcher(report.text()).results().forEach(match -> ends.add(match.group(1))));
        world.list(QueueAdmin.Shelf.HELD).forEach(mail -> mail.to().forEach(to -> ends.add(to.text())));
        return ends;
    }
}
