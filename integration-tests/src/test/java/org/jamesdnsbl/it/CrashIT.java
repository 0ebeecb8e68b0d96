package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.Delivery;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The fault run: {@code kill -9} at random moments under load. {@code scripts/crash-run} gives it more rounds. */
class CrashIT {
    private static final int ROUNDS = Integer.getInteger("crash.rounds", 2);
    private static final long SEED = Long.getLong("crash.seed", 1);
    private static final int CLIENTS = 8;
    private static final int LONGEST_ROUND_MILLIS = 700;

    /** Every so often a round is long enough for the server to reach its full speed. */
    private static final int ROUNDS_BETWEEN_LONG_ONES = 25;

    private static final int LONG_ROUND_MILLIS = 4000;
    private static final List<String> PRIMARIES = List.of("one", "two");
    private static final String MARK = "X-Crash-Run";

    @RegisterExtension
    final MailLab lab = MailLab.standalone().policy("""
            context one { env_to { one.example; }; relay ${primary:one}; };
            context two { env_to { two.example; }; relay ${primary:two}; };
            """);

    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final AtomicInteger sent = new AtomicInteger();

    @Test
    void everyAcknowledgedMessageArrivesAndOnlyAConnectionsLastArrivesAgain() throws Exception {
        Random random = new Random(SEED);
        for (int round = 0; round < ROUNDS; round++) {
            // In every other round one customer's copies pile up, and the next kill finds a backlog draining.
            if (round % 2 == 0) {
                lab.primary("two").stop();
            }
            killUnderLoad(random.nextInt(LONGEST_ROUND_MILLIS)
                    + ((round + 1) % ROUNDS_BETWEEN_LONG_ONES == 0 ? LONG_ROUND_MILLIS : 0));
            lab.primary("two").resume();
            lab.start();
        }
        await().atMost(Duration.ofMinutes(2))
                .until(() -> lab.cli("queue", "list", "--json").orFail().out().isEmpty());

        List<Map<String, Long>> copies = PRIMARIES.stream()
                .map(name -> arrivals(lab.primary(name).deliveries()))
                .toList();
        long missing = count(mark -> copies.stream().anyMatch(arrived -> !arrived.containsKey(mark)));
        long twice = count(mark -> copies.stream().anyMatch(arrived -> arrived.getOrDefault(mark, 0L) > 1));
        long beyond =
                PRIMARIES.stream().mapToLong(this::duplicatesBeyondTheBound).sum();
        String report =
                "%d rounds, seed %d: %d messages acknowledged, %d missing, %d arrived twice, %d beyond one for each connection%n"
                        .formatted(ROUNDS, SEED, acknowledged.size(), missing, twice, beyond);
        Files.writeString(Files.createDirectories(Path.of("target")).resolve("crash-run.txt"), report);
        assertThat(missing).as(report).isZero();
        assertThat(beyond).as(report).isZero();
    }

    /** A copy may be sent again only if it was the last on its connection. Any other had been recorded. */
    private long duplicatesBeyondTheBound(String primary) {
        Map<String, Long> last = arrivals(lab.primary(primary).lastDeliveries());
        return arrivals(lab.primary(primary).deliveries()).entrySet().stream()
                .mapToLong(copies -> Math.max(0, copies.getValue() - 1 - last.getOrDefault(copies.getKey(), 0L)))
                .sum();
    }

    private void killUnderLoad(int afterMillis) throws InterruptedException {
        int before = acknowledged.size();
        List<Thread> clients =
                Stream.generate(() -> new Thread(this::flood)).limit(CLIENTS).toList();
        clients.forEach(Thread::start);
        await().pollInterval(Duration.ofMillis(10)).until(() -> acknowledged.size() > before + 2 * CLIENTS);
        Thread.sleep(afterMillis);
        lab.kill();
        for (Thread client : clients) {
            client.join();
        }
    }

    private void flood() {
        try (MailClient client = lab.client()) {
            while (true) {
                int number = sent.incrementAndGet();
                String reply = client.send(MailLab.SENDER, message(number), "bob@one.example", "kim@two.example");
                if (reply.startsWith("250")) {
                    acknowledged.add(Integer.toString(number));
                }
            }
        } catch (RuntimeException | AssertionError e) {
            // The kill has cut the connection, which is how every flood ends.
        }
    }

    /** A few are large enough to take several commits. */
    private static byte[] message(int number) {
        int lines = number % 500 == 100 ? 20_000 : 10;
        return Messages.text((number + "x".repeat(60) + "\n").repeat(lines), MARK + ": " + number);
    }

    /** How often each message arrived. One that is not whole has not arrived. */
    private static Map<String, Long> arrivals(List<Delivery> deliveries) {
        return deliveries.stream()
                .filter(mail ->
                        mail.endsWith(message(Integer.parseInt(mail.header(MARK).get(0)))))
                .collect(Collectors.groupingBy(mail -> mail.header(MARK).get(0), Collectors.counting()));
    }

    private long count(Predicate<String> condition) {
        return acknowledged.stream().filter(condition).count();
    }
}
