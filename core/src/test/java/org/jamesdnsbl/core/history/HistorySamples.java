package org.jamesdnsbl.core.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.InetAddresses;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Move;

/** What the history's tests share. */
final class HistorySamples {
    static final HistoryLimits ROOMY = new HistoryLimits(Duration.ofDays(30), 1L << 30, true);

    private HistorySamples() {}

    /** The recipient's domain, less {@code .example}, names the customer. */
    static Offer offer(String id, String from, String to) {
        Address recipient = Address.of(to);
        String customer = recipient.domain().replace(".example", "");
        return new Offer(
                id,
                InetAddresses.forString("2001:db8::25"),
                Address.of(from),
                recipient,
                customer,
                new Customer(customer));
    }

    static Move move(long time, Move.Kind kind, Offer offer, String text) {
        return new Move(time, kind, offer.id(), offer.from(), List.of(offer.to()), offer.customer(), text);
    }

    static HeaderSummary header(String fields) {
        return HeaderSummary.parse((fields + "\n\n").getBytes(UTF_8));
    }

    static List<HistoryRow> rows(Path folder, HistoryQuery query) {
        try (HistoryReader reader = HistoryReader.open(folder).orElseThrow()) {
            return reader.page(query, 100_000, Duration.ofMinutes(1));
        }
    }

    static List<HistoryRow> rows(Path folder, String words) {
        return rows(folder, HistoryQuery.of(words));
    }
}
