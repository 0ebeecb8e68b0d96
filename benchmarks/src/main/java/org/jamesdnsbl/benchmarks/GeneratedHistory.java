package org.jamesdnsbl.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.InetAddresses;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.history.HeaderSummary;
import org.jamesdnsbl.core.history.History;
import org.jamesdnsbl.core.history.HistoryLimits;
import org.jamesdnsbl.core.history.MailState;
import org.jamesdnsbl.core.history.Offer;
import org.jamesdnsbl.core.queue.CustomerBook;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.Move;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.support.MessageBytes;

/**
 * Fills a history, and holds mail, through the calls that a server makes, for {@code benchmarks/history}. The rows span 20 days and
 * 1,000 customers. Three in five are refusals, each from a sender of its own; the rest are delivered, with six words of
 * subject from a vocabulary of 50,000 in which a few are very common. Odd rows come from {@code odd.example} and even
 * rows have the word "even", so a search for both is the worst case: two long lists with nothing in common.
 */
final class GeneratedHistory extends Clock {
    private static final Duration SPAN = Duration.ofDays(20);
    private static final int ROWS_PER_BATCH = 2000;

    private final Random random = new Random(1);
    private final long start = System.currentTimeMillis() - SPAN.toMillis();
    private volatile long now = start;

    /** Takes the folder of the configuration, the data folder, the number of rows, and that of held messages. */
    public static void main(String[] args) {
        GeneratedHistory generated = new GeneratedHistory();
        generated.fill(Path.of(args[1]), Long.parseLong(args[2]));
        generated.hold(Path.of(args[0]), Path.of(args[1]), Integer.parseInt(args[3]));
    }

    private void hold(Path conf, Path folder, int messages) {
        try (MailStore store = MailStore.open(folder, Clock.systemUTC())) {
            store.follow(CustomerBook.of(PolicyLoader.load(conf).policy()));
            store.report(moves -> CompletableFuture.completedFuture(null));
            for (int i = 1; i <= messages; i++) {
                Submission.Recipient to =
                        new Submission.Recipient(Address.of("user@c" + skewed(1000) + ".example"), List.of());
                Envelope envelope =
                        Envelope.fresh("H" + i, Address.of("s" + i + "@odd.example"), List.of(to), start + i);
                byte[] message =
                        ("Subject: w" + skewed(50_000) + "\r\n\r\n" + "some text\r\n".repeat(100)).getBytes(UTF_8);
                CompletableFuture<Void> stored =
                        store.pass(List.of(envelope.held(now, "uribl: listed")), MessageBytes.of(message));
                if (i % 500 == 0 || i == messages) {
                    stored.join();
                }
            }
        }
    }

    private void fill(Path folder, long rows) {
        try (History history =
                History.start(folder, new HistoryLimits(Duration.ofDays(30), Long.MAX_VALUE, true), this)) {
            List<Move> moves = new ArrayList<>();
            for (long row = 0; row < rows; row++) {
                now = start + SPAN.toMillis() / rows * row;
                add(history, row, moves);
                if ((row + 1) % ROWS_PER_BATCH == 0 || row == rows - 1) {
                    history.moved(List.copyOf(moves)).join();
                    moves.clear();
                }
            }
            if (history.dropped() > 0) {
                throw new IllegalStateException(
                        "rows were dropped: " + history.fault().orElse("the buffer was full"));
            }
        }
    }

    private void add(History history, long row, List<Move> moves) {
        String id = Long.toString(4_800_000_000_000_000_000L + row, 36).toUpperCase(Locale.ROOT);
        Customer customer = new Customer("c" + skewed(1000));
        Address to = Address.of("user" + random.nextInt(50) + "@" + customer + ".example");
        Address from = Address.of("s" + row + "@" + (row % 2 == 1 ? "odd" : "d" + skewed(200_000)) + ".example");
        Offer offer = new Offer(
                id,
                InetAddresses.fromInteger(0x0A000000 + random.nextInt(1 << 20)),
                from,
                to,
                customer.name(),
                customer);
        if (row % 5 >= 2) {
            history.record(
                    offer,
                    MailState.REFUSED,
                    "listed",
                    "550 5.7.1 Mail from this client is refused",
                    "dnsbl.conf:7",
                    HeaderSummary.NONE);
            return;
        }
        StringBuilder header = new StringBuilder(
                "From: name" + skewed(20_000) + " <" + from + ">\r\nMessage-ID: <" + id + "@mail.example>\r\nSubject:");
        for (int word = 0; word < 6; word++) {
            header.append(word == 0 && row % 2 == 0 ? " even" : " w" + skewed(50_000));
        }
        history.record(
                offer,
                MailState.OPEN,
                "ok",
                "accepted",
                "",
                HeaderSummary.parse((header + "\r\n\r\n").getBytes(UTF_8)));
        moves.add(
                new Move(now, Move.Kind.WAITING, id, from, List.of(to), customer, "waiting for relay mail.example:25"));
        moves.add(new Move(
                now,
                Move.Kind.DELIVERED,
                id,
                from,
                List.of(to),
                customer,
                "mail.example:25 said: 250 2.0.0 Ok: queued as " + row));
    }

    /** From 0 to below the bound, by Zipf's law. */
    private int skewed(int bound) {
        return (int) Math.pow(bound + 1, random.nextDouble()) - 1;
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(now);
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return this;
    }
}
