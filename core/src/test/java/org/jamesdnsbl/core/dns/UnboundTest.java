package org.jamesdnsbl.core.dns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.Unbound;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A real resolver first, and a stand-by that gives other answers, so that each answer shows who gave it. */
class UnboundTest {
    private static final String PART = "x".repeat(250);

    @AutoClose
    private static final DnsServer WORLD = DnsServer.start().add("*.own.example", "A", "192.0.2.1");

    @AutoClose
    private static final Unbound UNBOUND = Unbound.start(
            WORLD,
            "local-data: 'long.example. TXT " + ("\"" + PART + "\" ").repeat(8) + "'",
            "local-zone: refused.example. refuse");

    @AutoClose
    private final DnsServer standBy = DnsServer.start().add("*.example", "A", "192.0.2.2");

    @AutoClose
    private final NetworkDns dns =
            new NetworkDns(List.of(UNBOUND.socketAddress(), standBy.socketAddress()), Duration.ofSeconds(3));

    private List<String> addresses(String name) {
        return dns.lookup(name, RecordType.A).join().values();
    }

    @Test
    void anAnswerTooLongForADatagramComesOverTcp() {
        assertThat(dns.lookup("long.example", RecordType.TXT).join().values()).containsExactly(PART.repeat(8));
    }

    @Test
    void aliasesAreFollowedExceptForNameServers() {
        WORLD.add("www.shop.example", "CNAME", "cdn.example").add("cdn.example", "A", "192.0.2.3");
        WORLD.add("cdn.example", "NS", "ns.cdn.example");

        assertThat(addresses("WWW.Shop.example")).containsExactly("192.0.2.3");
        assertThat(dns.lookup("cdn.example", RecordType.NS).join().values()).containsExactly("ns.cdn.example");
        assertThat(dns.lookup("www.shop.example", RecordType.NS).join()).isInstanceOf(DnsAnswer.Absent.class);
    }

    @Test
    void aMissingNameIsKeptForItsNegativeTtl() {
        DnsAnswer answer = dns.lookup("missing.example", RecordType.A).join();

        assertThat(answer).isInstanceOf(DnsAnswer.Absent.class);
        assertThat(answer.ttl()).isPositive();
        assertThat(standBy.queries()).isEmpty();
    }

    @Test
    void aNameThatFailsOrIsSlowTakesNoOtherToTheStandBy() {
        WORLD.fail("lame.example").drop("slow.example");

        for (String name : List.of("lame", "refused", "slow")) {
            assertThat(addresses(name + ".example")).containsExactly("192.0.2.2");
            assertThat(addresses(name + ".own.example")).containsExactly("192.0.2.1");
        }
    }

    @Test
    void itIsPassedOverOnlyWhileItIsDown() {
        UNBOUND.stop();
        try {
            assertThat(addresses("down.own.example")).containsExactly("192.0.2.2");
        } finally {
            UNBOUND.resume();
        }
        await().untilAsserted(() -> assertThat(addresses("back.own.example")).containsExactly("192.0.2.1"));
    }
}
