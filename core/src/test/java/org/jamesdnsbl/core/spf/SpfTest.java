package org.jamesdnsbl.core.spf;

import static com.google.common.net.InetAddresses.forString;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.dns.RecordType.A;
import static org.jamesdnsbl.core.dns.RecordType.AAAA;
import static org.jamesdnsbl.core.dns.RecordType.MX;
import static org.jamesdnsbl.core.dns.RecordType.PTR;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.dns.NetworkDns;
import org.jamesdnsbl.core.dns.TableDns;
import org.jamesdnsbl.harness.DnsServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpfTest {
    private static final String CLIENT = "192.0.2.1";

    private final TableDns dns = new TableDns()
            .add("host.example.org", A, CLIENT)
            .add("host.example.org", AAAA, "2001:db8::1")
            .add("1.2.0.192.in-addr.arpa", PTR, "host.example.org")
            .add("good.example", MX, "bare.example", "host.example.org")
            .add("hollow.example", MX, "a.bare.example", "b.bare.example", "c.bare.example")
            .add("null.example", MX, "")
            .add(
                    "crowd.example",
                    MX,
                    Collections.nCopies(11, "host.example.org").toArray(String[]::new))
            .txt("empty.example", "v=spf1")
            .txt("yes.example", "other text", "V=SPF1 +ALL")
            .txt("twice.example", "v=spf1 +all", "v=spf1 +all")
            .fail("lame.example");

    private SpfVerdict check(String client, String sender, String helo) {
        return new Spf(dns).check(forString(client), Address.of(sender), helo).join();
    }

    private SpfVerdict check(String terms) {
        dns.txt("example.org", "v=spf1 " + terms);
        return check(CLIENT, "Ann.Lee+shop@Example.ORG", "mail.example.net");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ip4:192.0.2.0/24 -all                                   | pass
            ip4:192.0.3.0/24 ip6:::/0 -all                          | fail
            ~a:host.example.org                                     | softfail
            a:none.example                                          | neutral
            mx:hollow.example mx:null.example mx:good.example -all  | pass
            mx:crowd.example                                        | permerror
            ptr:EXAMPLE.org. -all                                   | pass
            ptr:ample.org -all                                      | fail
            a:1.example a:2.example +all                            | pass
            a:1.example mx:2.example exists:3.example +all          | permerror
            exists:lame.example -all                                | temperror
            include:lame.example -all                               | temperror
            include:empty.example -all                              | fail
            include:none.example +all                               | permerror
            include:twice.example                                   | permerror
            include:example.org                                     | permerror
            redirect=yes.example                                    | pass
            redirect=none.example                                   | permerror
            redirect=yes.example -all                               | fail
            -all exp=lame.example                                   | fail
            +all a:%{c}.example                                     | permerror
            +all a:%{d0}.example                                    | permerror
            +all ip4:192.0.2.1/99999999999                          | permerror
            +all moo                                                | permerror
            """)
    void judgesARecord(String terms, String result) {
        SpfVerdict verdict = check(terms);

        assertThat(verdict.result().word()).as(verdict.detail()).isEqualTo(result);
        assertThat(verdict.inDoubt()).isEqualTo(result.equals("temperror"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            %{ir}.%{v}._spf.%{d2}     | 1.2.0.192.in-addr._spf.example.org
            %{l1r+}.%{o1}.%{hR}.x.net | ann.lee.org.net.example.mail.x.net
            %{S}.%%%_%-.net           | ann.lee%2bshop%40example.org.% %20.net
            %{p}.%{d99999999999}      | host.example.org.example.org
            """)
    void expandsMacros(String spec, String name) {
        check("exists:" + spec);

        assertThat(dns.asked()).last().isEqualTo("A " + name);
    }

    @Test
    void aNameThatIsTooLongLosesLabelsFromTheLeft() {
        check("exists:" + "%{d}.".repeat(40) + "net");

        assertThat(dns.asked()).last().isEqualTo("A org." + "example.org.".repeat(20) + "net");
    }

    @Test
    void aFailPastAnUnansweredPtrIsInDoubt() {
        dns.txt("example.org", "v=spf1 ptr -all").fail("9.2.0.192.in-addr.arpa");
        SpfVerdict verdict = check("192.0.2.9", "ann@example.org", "");

        assertThat(verdict.failed()).isTrue();
        assertThat(verdict.inDoubt()).isTrue();
    }

    @Test
    void theNullSenderIsCheckedByItsHeloName() {
        dns.txt("host.example.org", "v=spf1 a/24//64 -all");

        assertThat(check("2001:db8::2", "<>", "HOST.example.org."))
                .matches(verdict -> verdict.passed() && verdict.byHelo())
                .extracting(SpfVerdict::domain)
                .isEqualTo("host.example.org");
        assertThat(dns.asked()).containsExactly("TXT host.example.org", "AAAA host.example.org");
    }

    @Test
    void whatIsNoDomainIsNotAskedAbout() {
        for (String sender : List.of("<>", "ann", "ann@host", "ann@[192.0.2.1]", "ann@a..example")) {
            assertThat(check(CLIENT, sender, null).result().word()).isEqualTo("none");
        }
        assertThat(dns.asked()).isEmpty();
    }

    @Test
    void aLongRecordIsJudgedOnAnotherThreadAndHasALimit() {
        List<Thread> askers = new CopyOnWriteArrayList<>();
        dns.txt("example.org", "v=spf1 " + "ip4:198.51.100.1 ".repeat(400) + "a:host.example.org -all");
        Spf spf = new Spf((name, type) -> {
            askers.add(Thread.currentThread());
            return dns.lookup(name, type);
        });

        assertThat(spf.check(forString(CLIENT), Address.of("ann@example.org"), "")
                        .join())
                .matches(SpfVerdict::passed);
        assertThat(askers).hasSize(2).last().isNotSameAs(Thread.currentThread());
        assertThat(check("ip4:198.51.100.1 ".repeat(500)).detail()).endsWith("longer than 8192 characters");
    }

    @Test
    void aCheckHasALimitOfTime() {
        dns.drop("example.org");
        SpfVerdict verdict = new Spf(dns, Duration.ofMillis(1))
                .check(forString(CLIENT), Address.of("ann@example.org"), "")
                .join();

        assertThat(verdict.result().word()).isEqualTo("temperror");
    }

    @Test
    void goesOnWhenAnswersComeOverTheNetwork() {
        try (DnsServer server = DnsServer.start();
                NetworkDns network = new NetworkDns(List.of(server.socketAddress()), Duration.ofSeconds(20))) {
            server.add("example.org", "TXT", "v=spf1 include:a.example -all")
                    .add("a.example", "TXT", "v=spf1 mx")
                    .add("a.example", "MX", "10 mx.a.example")
                    .add("mx.a.example", "A", CLIENT);

            assertThat(new Spf(network)
                            .check(forString(CLIENT), Address.of("ann@example.org"), "")
                            .join())
                    .matches(SpfVerdict::passed);
        }
    }
}
