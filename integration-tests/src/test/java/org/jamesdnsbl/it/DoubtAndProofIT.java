package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Ports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the steps bear on one another: what exempts from what, and what a missing DNS answer turns into 451. */
class DoubtAndProofIT {
    private static final String POLICY = """
            context main {
                env_from unknown { "<>" black; white.example white; mute.example white; };
                dnsbl bl bl.test "listed";
                dnswl wl wl.test 0;
                context names { env_to { names.example; }; relay ${primary:mx}; dnswl_list wl; require_rdns yes; };
                context spf { env_to { spf.example; }; relay ${primary:mx}; dnswl_list wl; spf reject; };
                context trial { env_to { trial.example; }; relay ${primary:mx}; spf reject; greylist 1h; mode observe; };
                context asks { env_to { asks.example; }; relay ${primary:mx}; verify ${primary:mx}; verify_white yes; };
                context trusts { env_to { trusts.example; }; relay ${primary:mx}; verify ${primary:mx}; };
                context proof {
                    env_to { proof.example; }; relay ${primary:mx}; white_needs_proof yes;
                    content on { html_limit on 1 "tags"; };
                };
                context open { env_to { open.example; }; relay ${primary:mx}; white_needs_proof yes; dnsbl_list bl; env_from white {}; };
                context dmarc { env_to { dmarc.example; }; relay ${primary:mx}; dmarc reject; };
                context match { env_to { match.example; }; relay ${primary:mx}; content off { require_match yes; }; };
                context srs { env_to { srs.example; }; relay ${primary:srs}; verify ${primary:srs}; srs back.example; };
                context own {
                    env_to { own.example; }; relay ${primary:mx}; dnsbl_list bl;
                    client_list { 127.4.0.0/16 reject; 127.4.1.0/24 accept; };
                    recipients_reject_except { abuse@; };
                    autowhite 30 "own";
                };
                context other { env_to { other.example; }; relay ${primary:mx}; autowhite 30 "other"; };
            };
            """;

    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .policy(POLICY)
            .setting("relay.networks", "127.2.0.0/16")
            .user("ann@other.example")
            .before(lab -> {
                lab.primary("mx")
                        .reply("gone@asks.example", "550 5.1.1 unknown")
                        .reply("gone@trusts.example", "550 5.1.1 unknown")
                        .reply("full@asks.example", "552 5.2.2 over quota");
                lab.dns()
                        .add("white.example", "TXT", "v=spf1 -all")
                        .add("denying.example", "TXT", "v=spf1 -all")
                        .add("good.example", "TXT", "v=spf1 +all")
                        .fail("mute.example");
                lab.dns().list("127.4.1.1", "bl.test");
            });

    @ParameterizedTest
    @CsvSource({
        "ann@white.example,   gone@asks.example,   550 5.7.1",
        "ann@white.example,   gone@trusts.example, 250",
        "ann@example.org,     full@asks.example,   452 4.2.2",
        "ann@denying.example, bob@spf.example,     550 5.7.23",
        "ann@white.example,   bob@spf.example,     250",
        "ann@denying.example, bob@trial.example,   250"
    })
    void aSenderAndARecipient(String sender, String recipient, String reply) {
        assertThat(LAB.rcpt(Ports.newClientAddress(), sender, recipient)).startsWith(reply);
    }

    @Test
    void anAllowListSparesOrDefersWhatFollowsIt() {
        String allowed = LAB.dns().listedClient("wl.test");
        String unsure = Ports.newClientAddress();
        LAB.dns().fail(DnsServer.nameIn("wl.test", unsure));

        for (String recipient : List.of("bob@names.example", "bob@spf.example")) {
            assertThat(LAB.rcpt(allowed, "ann@denying.example", recipient)).startsWith("250");
            assertThat(LAB.rcpt(unsure, "ann@denying.example", recipient)).startsWith("451 4.4.3");
        }
        assertThat(LAB.rcpt(unsure, "ann@good.example", "bob@spf.example")).startsWith("250");
    }

    @Test
    void ourOwnNetworksAndADefaultOfWhiteNeedNoProof() {
        assertThat(LAB.rcpt("127.2.0.1", "ann@denying.example", "bob@spf.example"))
                .startsWith("250");
        assertThat(LAB.rcpt(LAB.dns().listedClient("bl.test"), "ann@denying.example", "bob@open.example"))
                .startsWith("250");
    }

    @ParameterizedTest
    @CsvSource({"ann@white.example, 550", "ann@mute.example, 451"})
    void aWhiteSenderWithoutProofIsScanned(String sender, String reply) {
        try (MailClient client = LAB.client()) {
            assertThat(client.send(sender, Messages.html("<qq><zz>"), "bob@proof.example"))
                    .startsWith(reply);
        }
    }

    @Test
    void oneCustomersDoubtDelaysNoOthersCopy() {
        LAB.dns().add("_dmarc.flaky.example", "TXT", "v=DMARC1; p=reject").fail("flaky.example");
        byte[] message = Messages.raw("From: ann@flaky.example\n\nhello\n");
        try (MailClient client = LAB.client()) {
            assertThat(client.send("ann@flaky.example", message, "alone@dmarc.example"))
                    .startsWith("451");
            assertThat(client.send("ann@flaky.example", message, "late@dmarc.example", "prompt@other.example"))
                    .startsWith("250");
        }
        LAB.primary("mx").await("prompt@other.example");
        assertThat(LAB.primary("mx").received("late@dmarc.example")).isEmpty();

        LAB.dns().add("flaky.example", "TXT", "v=spf1 +all").heal("flaky.example");

        assertThat(LAB.primary("mx").await("late@dmarc.example").header("Authentication-Results"))
                .singleElement()
                .asString()
                .contains("spf=pass", "dmarc=pass");
    }

    @Test
    void requireMatchKeepsDmarcFromSplittingAMessage() {
        try (MailClient client = LAB.client().from("ann@good.example")) {
            assertThat(client.rcpt("bob@match.example")).startsWith("250");
            assertThat(client.rcpt("bob@other.example")).startsWith("250");
            assertThat(client.rcpt("bob@dmarc.example")).startsWith("452 4.5.3");
        }
    }

    @Test
    void verifyHearsTheSenderThatDeliveryWillUseAndItsBounceIsTraced() {
        try (MailClient client = LAB.client()) {
            client.send("ann@good.example", Messages.text("hello"), "bob@srs.example");
        }
        String rewritten = LAB.primary("srs").await("bob@srs.example").sender();
        assertThat(LAB.primary("srs").commands())
                .filteredOn(command -> command.startsWith("MAIL"))
                .hasSize(2)
                .allMatch(command -> command.contains(rewritten));

        try (MailClient client = LAB.client()) {
            assertThat(client.send("", Messages.text("it failed"), rewritten)).startsWith("250");
        }

        assertThat(LAB.gateway().await("ann@good.example").sender()).isEmpty();
        assertThat(LAB.rcpt("127.2.0.1", "", "nobody@back.example")).startsWith("550");
    }

    @Test
    void theClientListComesBeforeTheDnsLists() {
        assertThat(LAB.rcpt("127.4.1.1", MailLab.SENDER, "bob@own.example")).startsWith("250");
        assertThat(LAB.rcpt("127.4.2.1", MailLab.SENDER, "bob@own.example")).startsWith("550 5.7.1");
        assertThat(LAB.rcpt("127.4.2.1", MailLab.SENDER, "abuse@own.example")).startsWith("250");
    }

    @Test
    void aLoginTeachesNoOtherCustomersAutowhite() {
        try (MailClient client = LAB.client().startTls().login("ann@other.example", MailLab.PASSWORD)) {
            client.send("bob@own.example", Messages.text("hello"), "planted@example.org");
            client.send("ann@other.example", Messages.text("hello"), "friend@example.org");
        }
        Patience.await()
                .untilAsserted(() ->
                        assertThat(LAB.dataFolder().resolve("other")).content().contains("friend@example.org"));

        assertThat(LAB.rcpt(LAB.dns().listedClient("bl.test"), "planted@example.org", "bob@own.example"))
                .startsWith("550");
    }

    @ParameterizedTest
    @CsvSource({"postmaster", "postmaster@mx2.example.net"})
    void explainAgreesWithTheServerOnOurPostmaster(String recipient) {
        assertThat(LAB.rcpt(recipient)).startsWith("250");
        assertThat(LAB.cli("explain", MailLab.SENDER, recipient).orFail().out()).contains("answer:  250");
    }
}
