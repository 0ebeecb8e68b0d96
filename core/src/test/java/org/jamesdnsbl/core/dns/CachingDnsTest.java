package org.jamesdnsbl.core.dns;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class CachingDnsTest {
    private final AtomicLong now = new AtomicLong();
    private final List<CompletableFuture<DnsAnswer>> sent = new ArrayList<>();
    private final Dns dns = new CachingDns(
            (name, type) -> {
                sent.add(new CompletableFuture<>());
                return sent.get(sent.size() - 1);
            },
            now::get);

    private CompletableFuture<DnsAnswer> ask() {
        return dns.lookup("host.example", RecordType.A);
    }

    @Test
    void equalQueriesAreSentOnceAndKeptForTheirTtl() {
        DnsAnswer absent = new DnsAnswer.Absent(false, Duration.ofSeconds(60));
        ask().cancel(true);
        CompletableFuture<DnsAnswer> patient = ask();
        sent.get(0).complete(absent);
        assertThat(patient).isCompletedWithValue(absent);

        now.set(Duration.ofSeconds(59).toNanos());
        assertThat(ask()).isCompletedWithValue(absent);
        assertThat(sent).hasSize(1);
        now.set(Duration.ofSeconds(61).toNanos());
        assertThat(ask()).isNotDone();
    }

    @Test
    void doubtIsNotKept() {
        ask();
        sent.get(0).complete(new DnsAnswer.CouldNotTell("no answer in time"));
        assertThat(ask()).isNotDone();
    }
}
