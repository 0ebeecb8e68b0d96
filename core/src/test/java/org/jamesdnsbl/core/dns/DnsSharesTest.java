package org.jamesdnsbl.core.dns;

import static com.google.common.net.InetAddresses.forString;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DnsSharesTest {
    private static final DnsAnswer FOUND = new DnsAnswer.Found(List.of("192.0.2.1"), Duration.ofHours(1));

    private final List<CompletableFuture<DnsAnswer>> slow = new ArrayList<>();
    private int quick;
    private final Dns dns = new CachingDns((name, type) -> {
        if (!name.startsWith("slow")) {
            quick++;
            return completedFuture(FOUND);
        }
        slow.add(new CompletableFuture<>());
        return slow.get(slow.size() - 1);
    });

    /** Returns how many slow queries the share took. */
    private int fill(Dns share) {
        int before = slow.size();
        while (!share.lookup("slow" + slow.size(), RecordType.A).isDone()) {
            assertThat(slow).hasSizeLessThan(200_000);
        }
        return slow.size() - before;
    }

    private static boolean isServed(Dns share, String name) {
        return share.lookup(name, RecordType.A).join().equals(FOUND);
    }

    @Test
    void noPurposeUsesUpTheQueriesOfTheLists() {
        for (DnsPurpose purpose : DnsPurpose.values()) {
            if (purpose != DnsPurpose.CLIENT_LISTS) {
                assertThat(fill(dns.share(purpose, null))).isEqualTo(purpose.maxInFlight());
            }
        }
        assertThat(isServed(dns.share(DnsPurpose.CLIENT_LISTS, null), "a")).isTrue();
    }

    @Test
    void manyClientsWithSlowNamesLeaveRoomForAnother() {
        assertThat(fill(dns.share(DnsPurpose.SENDER, forString("2001:db8::1")))).isEqualTo(6000);
        assertThat(fill(dns.share(DnsPurpose.SENDER, forString("2001:db8::2")))).isZero();
        for (int client = 0; client < 250; client++) {
            assertThat(fill(dns.share(DnsPurpose.SENDER, forString("192.0.2." + client))))
                    .isGreaterThanOrEqualTo(QuerySlots.FEW);
        }
        assertThat(isServed(dns.share(DnsPurpose.SENDER, forString("198.51.100.1")), "a"))
                .isTrue();

        List.copyOf(slow).forEach(query -> query.complete(new DnsAnswer.CouldNotTell("no answer in time")));
        assertThat(fill(dns.share(DnsPurpose.SENDER, forString("2001:db8::1")))).isEqualTo(6000);
    }

    @Test
    void aFloodOfAnswersPushesOutNoneOfAnotherPurpose() {
        Dns lists = dns.share(DnsPurpose.CLIENT_LISTS, null);
        isServed(lists, "kept");
        for (int round = 0; round < 2; round++) {
            quick = 0;
            for (int i = 0; i < 30_000; i++) {
                isServed(dns.share(DnsPurpose.CONTENT, null), "host" + i);
            }
        }
        assertThat(quick).as("answers that did not fit").isGreaterThan(5000);

        quick = 0;
        isServed(lists, "kept");
        assertThat(quick).isZero();
    }
}
