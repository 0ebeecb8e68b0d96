package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.jamesdnsbl.core.accounts.AccountFile;
import org.jamesdnsbl.harness.Delivery;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The dialogue, the message and TLS, as senders other than the careful ones have them. */
class RealSendersIT {
    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .policy("context one { env_to { one.example; sub.corp.example; }; relay ${primary:one}; };")
            .setting("hostname", "mx2.example.net")
            .setting("notify.address", "operator@one.example")
            .setting("dns.timeout", "90s");

    private static Delivery sent(String source, String recipient, String raw) {
        try (MailClient smtp = MailClient.open(LAB.port(), source)) {
            smtp.reply();
            smtp.from(MailLab.SENDER).rcpt(recipient);
            smtp.ask("DATA");
            assertThat(smtp.write((raw + ".\r\n").getBytes(ISO_8859_1)).reply()).startsWith("250");
        }
        return LAB.primary("one").await(recipient);
    }

    static Run handshake(int port, String... options) {
        return Run.of(
                Stream.concat(
                                Stream.of("openssl", "s_client", "-starttls", "smtp", "-connect", "127.0.0.1:" + port),
                                Stream.of(options))
                        .toList(),
                "");
    }

    @ParameterizedTest
    @CsvSource({
        "VRFY bob@one.example, 252",
        "ETRN sub.corp.example, 250",
        "ETRN @corp.example, 250",
        "ETRN @one.example, 250",
        "ETRN corp.example, 459",
        "MAIL FROM:<> SIZE=99999999999999999999, 552",
        "MAIL FROM:<> SIZE=x, 501",
        "RCPT TO:<bob@one.example>, 503"
    })
    void answers(String command, String code) {
        try (MailClient smtp = LAB.client()) {
            assertThat(smtp.ask(command)).startsWith(code);
        }
    }

    @Test
    void thePostmasterIsTheOnlyRecipientThatNeedsNoDomainOrRoute() {
        try (MailClient smtp = LAB.client().from("root")) {
            assertThat(smtp.rcpt("root")).startsWith("550");
            assertThat(smtp.rcpt("root@mx2.example.net")).startsWith("550");
            assertThat(smtp.pipeline("RCPT TO:<PostMaster>", "RCPT TO:<postmaster@MX2.example.net>"))
                    .allMatch(reply -> reply.startsWith("250"));
            assertThat(smtp.data(Messages.text("help"))).startsWith("250");
        }
        Delivery delivery = LAB.primary("one").await("operator@one.example");
        assertThat(delivery.sender()).isEqualTo("root");
        assertThat(delivery.recipients()).containsExactly("operator@one.example");
    }

    @Test
    void bareLineFeedsBecomeLinesAndAnIndentedFirstLineStaysOutOfOurHeader() {
        assertThat(sent(Ports.newClientAddress(), "ups@one.example", "\t(by us)\nlow\n.\n.5 V\r\n")
                        .text())
                .endsWith(" +0000\r\n\r\n\t(by us)\r\nlow\r\n.\r\n.5 V\r\n");
    }

    @Test
    void ourHeaderNamesTheClientOnlyIfTheNameLeadsBackInTime() {
        String confirmed = LAB.dns().name(Ports.newClientAddress(), "out.sender.example");
        String claimed = Ports.newClientAddress();
        String slow = Ports.newClientAddress();
        LAB.dns().add(DnsServer.nameIn("in-addr.arpa", claimed), "PTR", "out.sender.example.");
        LAB.dns().drop(DnsServer.nameIn("in-addr.arpa", slow));
        String large = ("x".repeat(98) + "\r\n").repeat(4000);

        assertThat(sent(confirmed, "named@one.example", large).text())
                .startsWith("Received: from unknown (out.sender.example [" + confirmed + "])\r\n")
                .endsWith(large);
        assertThat(sent(claimed, "claimed@one.example", "").text()).startsWith("Received: from unknown ([" + claimed);
        assertThat(sent(slow, "slow@one.example", "").text()).startsWith("Received: from unknown ([" + slow);
    }

    @Test
    void aRefusedClientsNameIsNotLookedUp() {
        String client = Ports.newClientAddress();
        assertThat(LAB.rcpt(client, MailLab.SENDER, "bob@else.example")).startsWith("550");
        assertThat(LAB.dns().asked(DnsServer.nameIn("in-addr.arpa", client))).isEmpty();
    }

    /** BoringSSL has the first two, and only the JDK's engine the others. */
    @ParameterizedTest
    @CsvSource({"ECDHE-RSA-AES128-GCM-SHA256", "AES128-SHA", "ECDHE-RSA-AES256-SHA384", "AES256-SHA256"})
    void oldSuitesAndOddServerNamesWork(String suite) {
        assertThat(handshake(LAB.port(), "-tls1_2", "-cipher", suite, "-servername", "mx_2.example.net.")
                        .out())
                .contains("Cipher is " + suite);
        LAB.awaitLog("STARTTLS uses", "BoringSSL");
    }

    @Test
    void aLoginEndsAtTheNextMailOnceItsAccountChanges() {
        AccountFile users = new AccountFile(LAB.dataFolder());
        users.put("kim", "old");
        try (MailClient smtp = LAB.client().startTls()) {
            assertThat(smtp.pipeline("AUTH PLAIN", "QUFB".repeat(2000), "NOOP"))
                    .map(reply -> reply.substring(0, 3))
                    .containsExactly("334", "500", "250");
            smtp.login("kim", "old");
            users.put("joe", "another account");
            assertThat(smtp.send("kim@one.example", Messages.text("hi"), "pal@else.example"))
                    .startsWith("250");

            users.put("kim", "new");
            assertThat(smtp.ask("MAIL FROM:<kim@one.example>")).startsWith("530");
            assertThat(smtp.from("kim@one.example").rcpt("pal@else.example")).startsWith("550");

            smtp.ask("RSET");
            smtp.login("kim", "new");
            users.remove("kim");
            assertThat(smtp.ask("MAIL FROM:<kim@one.example>")).startsWith("530");
        }
    }
}
