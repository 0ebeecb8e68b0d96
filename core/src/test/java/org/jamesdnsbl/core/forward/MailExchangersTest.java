package org.jamesdnsbl.core.forward;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.harness.Primary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Delivery by MX. The lab's gateway plays every exchanger that has the address 127.0.0.1. */
class MailExchangersTest extends ForwardingLab {
    private static final String KIM = "kim@far.example";

    MailExchangersTest() {
        settings = "";
    }

    @Test
    void exchangersAreTriedByPreference() {
        dns.add("far.example", "MX", "30 last.example", "10 dead.example", "20 live.example")
                .add("dead.example", "A", "127.0.0.9")
                .add("live.example", "A", "127.0.0.1");

        send(KIM);

        assertThat(gateway.await(KIM).bytes()).isEqualTo(MESSAGE);
        assertThat(dns.asked("dead.example")).isNotEmpty();
        assertThat(dns.asked("last.example")).isEmpty();
    }

    @Test
    void doubtWaitsAndADomainWithoutAnMxIsItsOwn() {
        dns.add("far.example", "A", "127.0.0.1").fail("far.example");
        send(KIM);
        awaitWaiting("cannot look up the MX");

        dns.heal("far.example");
        skip(Duration.ofMinutes(1));

        assertThat(gateway.await(KIM).bytes()).isEqualTo(MESSAGE);
    }

    @ParameterizedTest
    @CsvSource({
        "far.example, MX, 0 ., 5.1.10",
        "far.example, MX, 10 nowhere.example, 5.4.4",
        "far.example, TXT, nothing, 5.1.2",
        "other.example, A, 127.0.0.1, 5.1.2"
    })
    void aDomainThatTakesNoMailBounces(String name, String type, String value, String status) {
        dns.add(name, type, value);

        forwarder.forward(mail("bob@one.example", KIM)).join();

        assertThat(one.await("bob@one.example").text()).contains("Status: " + status + "\r\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mx2.example.net", "alias.example"})
    void anExchangerThatIsOurselvesHoldsTheMail(String name) {
        dns.add("far.example", "MX", "10 " + name, "20 worse.example").add(name, "A", "127.0.0.1");
        gateway.reply(Primary.CONNECT, "220 mx2.example.net ESMTP");

        send(KIM);

        assertThat(awaitHeld().reason()).contains("come back to us");
        assertThat(gateway.offers(KIM)).isZero();
    }

    @Test
    void anExchangerOfOurOwnPreferenceIsNotUsed() {
        dns.add("far.example", "MX", "10 dead.example", "20 a-twin.example", "20 mx2.example.net")
                .add("dead.example", "A", "127.0.0.9")
                .add("a-twin.example", "A", "127.0.0.1");

        send(KIM);

        awaitWaiting("cannot connect");
        assertThat(gateway.connections()).isZero();
    }

    @Test
    void aNoticeToOurOwnNameIsHeld() {
        forwarder.notifyOperator("subject", "text").join();

        assertThat(awaitHeld().to()).containsExactly(Address.of("root@mx2.example.net"));
    }

    @Test
    void moreDomainsThanCanBeActiveAllGetTheirMail() {
        dns.add("*.many.example", "MX", "10 live.example").add("live.example", "A", "127.0.0.1");

        send(IntStream.range(0, 220)
                .mapToObj(n -> "kim@d" + n + ".many.example")
                .toArray(String[]::new));

        awaitEmpty();
        assertThat(gateway.deliveries()).hasSize(220);
    }
}
