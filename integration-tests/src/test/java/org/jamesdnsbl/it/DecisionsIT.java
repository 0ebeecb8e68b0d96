package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionsIT {
    private static final String POLICY = """
            context main { env_from unknown { "<>" black; }; };
            context one {
                env_to { one.example; }; relay ${primary:one};
                dnsbl bl bl.test "listed %s"; dnsbl soft soft.test "suspect %s"; dnsbl allow allow.test; dnsbl silent silent.test "never";
                dnsbl_list bl;
                recipients_reject_except { postmaster@; };
                env_from { pest.example black; friend@example.org white; include "more.conf"; };
                white_regex "^news-";
                context walk { env_to { walk@; }; dnsbl_list soft/warn allow/accept bl; require_rdns yes; };
                context quick { env_to { quick@; }; dnsbl_list bl silent; };
                context trial { env_to { trial@; }; mode observe; };
                context names { env_to { names@; }; require_rdns yes; generic "^dsl-" "generic %s"; rdns_digits 3 "digits %s"; };
                context match { env_to { match@; }; content on { require_match yes; html_limit on 1 "tags"; }; };
                context twin { env_to { twin@; }; content on { html_limit on 1 "tags"; }; };
            };
            """;

    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .policy(POLICY)
            .file("more.conf", "")
            .setting("relay.networks", "127.2.0.0/16")
            .setting("notify.address", "operator@example.net")
            .before(lab -> lab.dns().drop("*.3.127.silent.test"));

    private static String rcpt(String client, String recipient) {
        return LAB.rcpt(client, MailLab.SENDER, recipient);
    }

    @ParameterizedTest
    @CsvSource({
        "friend@example.org, 250",
        "prvs=0123=friend@example.org, 250",
        "news-1@example.org, 250",
        "news-1@pest.example, 550 5.7.1 no such user",
        "ann@example.org, 550 5.7.1 listed"
    })
    void senderListsComeBeforeDnsLists(String sender, String reply) {
        assertThat(LAB.rcpt(LAB.dns().listedClient("bl.test"), sender, "bob@one.example"))
                .startsWith(reply);
    }

    @Test
    void aWarningReachesOnlyWhomItConcernsAndAcceptEndsTheWalk() {
        String client = LAB.dns().list(LAB.dns().listedClient("soft.test"), "allow.test");
        try (MailClient smtp = LAB.client(client)) {
            assertThat(smtp.send(MailLab.SENDER, Messages.text("hi"), "walk@one.example", "plain@one.example"))
                    .startsWith("250");
        }
        assertThat(LAB.primary("one").await("walk@one.example").header("X-RBL-Warning"))
                .containsExactly("suspect " + client);
        assertThat(LAB.primary("one").await("plain@one.example").header("X-RBL-Warning"))
                .isEmpty();
    }

    @Test
    void aListAfterTheOneThatDecidesIsNotWaitedFor() {
        assertThat(rcpt(LAB.dns().list("127.3.1.1", "bl.test"), "quick@one.example"))
                .startsWith("550");
        assertThat(LAB.logLines("list silent could not tell")).isEmpty();
        assertThat(rcpt("127.3.1.2", "quick@one.example")).startsWith("250");
        LAB.awaitLog("list silent could not tell");
    }

    @Test
    void observedAndExceptedRecipientsAreAccepted() {
        String client = LAB.dns().listedClient("bl.test");
        assertThat(List.of(rcpt(client, "trial@one.example"), rcpt(client, "postmaster@one.example")))
                .allMatch(reply -> reply.startsWith("250"));
        assertThat(LAB.awaitLog("to=<trial@one.example>")).contains("outcome=observe reason=listed");
        assertThat(LAB.awaitLog("to=<postmaster@one.example>")).contains("outcome=accept reason=list_warning");
    }

    @Test
    void clientNames() {
        assertThat(rcpt(LAB.dns().name("127.4.0.1", "mail.example.org"), "names@one.example"))
                .startsWith("250");
        assertThat(rcpt(LAB.dns().name("127.4.0.2", "dsl-a.example.org"), "names@one.example"))
                .isEqualTo("550 5.7.1 generic dsl-a.example.org");
        assertThat(rcpt(LAB.dns().name("127.4.0.3", "h12-34.example.org"), "names@one.example"))
                .startsWith("550 5.7.1 digits");
        assertThat(rcpt("127.4.0.4", "names@one.example")).startsWith("550 5.7.1");
        LAB.dns().fail("5.0.4.127.in-addr.arpa");
        assertThat(rcpt("127.4.0.5", "names@one.example")).startsWith("451");
    }

    @Test
    void anIpv6ClientIsAskedAboutByNibbles() {
        LAB.dns().add("9." + "0.".repeat(23) + "8.b.d.0.1.0.0.2.bl.test", "A", "127.0.0.2");
        assertThat(LAB.cli("explain", MailLab.SENDER, "bob@one.example", "--client", "2001:db8::9")
                        .orFail()
                        .out())
                .contains("550 5.7.1 listed 2001:db8::9");
    }

    @Test
    void requireMatchComparesRulesAndNotWhereTheyStand() {
        try (MailClient smtp = LAB.client().from(MailLab.SENDER)) {
            assertThat(Stream.of("match@", "twin@", "other@")
                            .map(user -> smtp.rcpt(user + "one.example").substring(0, 9)))
                    .containsExactly("250 2.1.5", "250 2.1.5", "452 4.5.3");
        }
    }

    @Test
    void nobodyWritesToWhomTheyRefuseAndThePostmasterIsReachable() {
        assertThat(LAB.rcpt("127.2.0.1", "bob@one.example", "x@pest.example"))
                .isEqualTo("550 5.7.1 the recipient could not reply");
        assertThat(LAB.send(Messages.text("hi"), "Postmaster")).startsWith("250");
        assertThat(LAB.gateway().await("operator@example.net").sender()).isEqualTo(MailLab.SENDER);
        assertThat(LAB.rcpt("operator@example.net")).startsWith("550 5.7.1 relaying denied");
    }

    @Test
    void aSecondMailCommandChangesNothing() {
        try (MailClient smtp = LAB.client().from("friend@example.org")) {
            assertThat(smtp.pipeline(
                            "RCPT TO:<once@one.example>", "MAIL FROM:<x@pest.example>", "MAIL FROM:<x@pest.example>"))
                    .map(reply -> reply.substring(0, 3))
                    .containsExactly("250", "503", "503");
            assertThat(smtp.data(Messages.text("hi"))).startsWith("250");
        }
        assertThat(LAB.primary("one").await("once@one.example").sender()).isEqualTo("friend@example.org");
    }

    @Test
    void aTransactionKeepsTheConfigurationThatItBeganWith() {
        try (MailClient smtp = LAB.client().from("x@new.example")) {
            LAB.file("more.conf", "new.example black;");
            await().until(() ->
                    LAB.rcpt("127.4.1.1", "x@new.example", "bob@one.example").startsWith("550"));
            assertThat(smtp.rcpt("bob@one.example")).startsWith("250");
        }
    }
}
