package org.jamesdnsbl.core.dns;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.Ports;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class NetworkDnsTest {
    @AutoClose
    private final DnsServer first = DnsServer.start();

    @AutoClose
    private final DnsServer second = DnsServer.start();

    private static DnsAnswer ask(String name, RecordType type, Duration timeout, InetSocketAddress... servers) {
        try (NetworkDns dns = new NetworkDns(List.of(servers), timeout)) {
            return dns.lookup(name, type).join();
        }
    }

    private DnsAnswer ask(String name, RecordType type) {
        return ask(name, type, Duration.ofSeconds(2), first.socketAddress(), second.socketAddress());
    }

    @Test
    void aLateAnswerToTheFirstTryCounts() {
        first.add("slow.example", "A", "192.0.2.1").delay("slow.example", Duration.ofMillis(1100));
        second.drop("slow.example");
        assertThat(ask("slow.example", RecordType.A).values()).containsExactly("192.0.2.1");
        assertThat(second.asked("slow.example")).isNotEmpty();
    }

    @Test
    void aFailingOrAbsentResolverIsPassedOver() {
        first.fail("host.example");
        second.add("host.example", "MX", "20 b.example", "10 A.example");
        assertThat(ask("host.example", RecordType.MX).values()).containsExactly("a.example", "b.example");
        assertThat(ask(
                                "host.example",
                                RecordType.MX,
                                Duration.ofSeconds(2),
                                new InetSocketAddress("127.0.0.1", Ports.free()),
                                second.socketAddress())
                        .values())
                .hasSize(2);
    }

    @Test
    void noIsKeptApartFromCouldNotTell() {
        first.add("host.example", "A", "192.0.2.1").fail("key.broken.example").drop("silent.example");
        assertThat(ask("host.example", RecordType.TXT))
                .isInstanceOfSatisfying(
                        DnsAnswer.Absent.class,
                        absent -> assertThat(absent.nameExists()).isTrue());
        assertThat(ask("none.example", RecordType.A))
                .isInstanceOfSatisfying(
                        DnsAnswer.Absent.class,
                        absent -> assertThat(absent.nameExists()).isFalse());
        assertThat(ask("key.broken.example", RecordType.A, Duration.ofSeconds(2), first.socketAddress()))
                .isEqualTo(new DnsAnswer.CouldNotTell("the resolver answered SERVFAIL"));
        assertThat(ask("silent.example", RecordType.A, Duration.ofMillis(200), first.socketAddress()))
                .isEqualTo(new DnsAnswer.CouldNotTell("no answer in time"));
    }

    @Test
    void queriesThatShareSocketsEachGetTheirOwnAnswer() {
        IntStream.range(0, 200).forEach(n -> first.add("h" + n + ".example", "A", "192.0.2." + n));
        try (NetworkDns dns = new NetworkDns(List.of(first.socketAddress()), Duration.ofSeconds(8))) {
            List<CompletableFuture<DnsAnswer>> answers = IntStream.range(0, 200)
                    .mapToObj(n -> dns.lookup("h" + n + ".example", RecordType.A))
                    .toList();
            IntStream.range(0, 200)
                    .forEach(n -> assertThat(answers.get(n).join().values()).containsExactly("192.0.2." + n));
        }
    }
}
