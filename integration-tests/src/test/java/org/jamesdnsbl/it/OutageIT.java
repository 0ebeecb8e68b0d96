package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Postfix;
import org.jamesdnsbl.harness.Primary;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A customer's real Postfix goes away and comes back. Retries are an hour apart, so only a command starts one. */
class OutageIT {
    @AutoClose
    static final Postfix POSTFIX = Postfix.start("bob@one.example", "eve@one.example", "kim@backed.example");

    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .policy("""
                    context main { env_from unknown { "<>" black; }; };
                    context one { env_to { one.example; }; relay POSTFIX; };
                    context backed { env_to { backed.example; }; relay 127.0.0.1:${port:dead} POSTFIX; };
                    context two { env_to { two.example; }; relay ${primary:two}; };
                    """.replace("POSTFIX", POSTFIX.address()))
            .setting("queue.retry", "1h")
            .setting("queue.retry_max", "1h");

    @Test
    void mailWaitsOutAnOutageAndARestartAndArrivesUnchanged() {
        byte[] message = Messages.text("caf\u00e9\n.a dot\n..two");
        POSTFIX.stop();
        assertThat(LAB.send(message, "bob@one.example", "joe@two.example")).startsWith("250");
        LAB.primary("two").await("joe@two.example");
        LAB.awaitLog(POSTFIX.address() + " is down");

        LAB.restart();
        await().until(() -> LAB.logLines(POSTFIX.address() + " is down").size() == 2);
        assertThat(LAB.cli("queue", "list", "--json").orFail().out())
                .contains("\"to\":[\"bob@one.example\"]", "cannot connect");
        POSTFIX.resume();
        try (MailClient client = LAB.client()) {
            assertThat(client.ask("ETRN one.example")).startsWith("25");
        }

        assertThat(POSTFIX.await("bob@one.example").endsWith(message)).isTrue();
        assertThat(LAB.primary("two").received("joe@two.example")).hasSize(1);
    }

    @Test
    void theSecondPrimaryStandsInForTheFirst() {
        LAB.send(Messages.text("hello"), "kim@backed.example");

        assertThat(POSTFIX.await("kim@backed.example").sender()).isEqualTo(MailLab.SENDER);
    }

    @Test
    void postfixsRefusalBouncesToACustomerAndIsHeldForAStranger() {
        byte[] message = Messages.text("for nobody");
        try (MailClient client = LAB.client()) {
            client.send("customer@two.example", message, "gone@one.example");
            client.send("stranger@example.org", message, "gone@one.example", "eve@one.example");
        }

        POSTFIX.await("eve@one.example");
        assertThat(LAB.primary("two").await("customer@two.example").text())
                .contains("message/delivery-status", "Status: 5.1.1", "rfc822; gone@one.example");
        String id = LAB.awaitLog("outcome=held", "stranger@example.org").replaceFirst(".*\\bid=(\\S+).*", "$1");
        assertThat(LAB.cli("held", "show", id).orFail().out()).endsWith(new String(message, UTF_8));
        assertThat(LAB.gateway().deliveries()).isEmpty();
    }

    @Test
    void aRunningServerObeysTheCommandLine() {
        Primary two = LAB.primary("two")
                .reply("full@two.example", "452 4.2.2 full")
                .reply("spf@two.example", "550 5.7.23 SPF");
        LAB.send(Messages.text("hello"), "full@two.example", "spf@two.example");
        LAB.awaitLog("outcome=deferred", "full@two.example");
        two.behave();

        LAB.cli("queue", "flush", "--domain", "two.example").orFail();
        LAB.cli("held", "release", "--domain", "two.example").orFail();

        assertThat(two.await("full@two.example").recipients()).hasSize(1);
        assertThat(two.await("spf@two.example").recipients()).hasSize(1);
    }
}
