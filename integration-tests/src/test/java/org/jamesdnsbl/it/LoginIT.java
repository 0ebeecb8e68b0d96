package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.Locale;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Run;
import org.jamesdnsbl.harness.Swaks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Accounts, rate limits and autowhite, from the command line and over SMTP. */
class LoginIT {
    private static final String BOB = "bob@one.example";
    private static final byte[] HELLO = Messages.text("hello");

    @RegisterExtension
    private static final MailLab LAB = MailLab.standalone().user("fred").policy("""
            context all {
                dnsbl bl bl.test "listed"; dnsbl_list bl;
                rate_limit 100 { kim 3 1; };
                env_to { one.example; two.example; };
                context one { env_to { one.example; }; relay ${primary:one}; autowhite 90 "white/one"; };
                context two { env_to { two.example; }; relay ${primary:two}; autowhite 90 "white/two"; };
            };
            """);

    private static Run swaks(String... more) {
        String[] envelope = {"--from", BOB, "--auth-user", "Fred", "--auth-password", MailLab.PASSWORD};
        String[] arguments = Stream.concat(Stream.of(envelope), Stream.of(more)).toArray(String[]::new);
        return Swaks.run(LAB.port(), LAB.dns().listedClient("bl.test"), arguments);
    }

    /** Whether a listed client may write as this sender. */
    private static boolean mayAnswer(String sender, String recipient) {
        return LAB.rcpt(LAB.dns().listedClient("bl.test"), sender, recipient).startsWith("250");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PLAIN", "LOGIN"})
    void swaksLogsInOverStartTlsAndItsCorrespondentMayAnswer(String mechanism) {
        String pen = mechanism.toLowerCase(Locale.ROOT) + "@example.org";
        assertThat(mayAnswer(pen, BOB)).isFalse();

        swaks("--tls", "--auth", mechanism, "--to", pen).orFail();

        assertThat(LAB.gateway().await(pen).sender()).isEqualTo(BOB);
        assertThat(mayAnswer(pen, BOB)).isTrue();
        assertThat(mayAnswer(pen, "bob@two.example")).isFalse();
        await().untilAsserted(() ->
                assertThat(LAB.dataFolder().resolve("white/one")).content().contains(pen + " "));
    }

    @Test
    void thereIsNoLoginInClear() {
        try (MailClient client = LAB.client()) {
            assertThat(client.ehlo()).contains("STARTTLS").doesNotContain("AUTH");
            assertThat(client.auth("fred", MailLab.PASSWORD)).startsWith("53");
            assertThat(client.from(BOB).rcpt("out@example.org")).startsWith("5");
        }
    }

    @Test
    void anAccountComesAndGoesUnderARunningServerAndItsLimitSurvivesAKill() {
        String home = Ports.newClientAddress();
        assertThat(LAB.cliWithInput(" pässword \r\n", "user", "add", "Kim")
                        .orFail()
                        .lines())
                .containsExactly("added kim");
        try (MailClient client = LAB.client(home).startTls().login("KIM", " pässword ");
                MailClient elsewhere = LAB.client().startTls().login("kim", " pässword ")) {
            assertThat(client.send(BOB, HELLO, "a@example.org", "b@example.org"))
                    .startsWith("250");
            assertThat(elsewhere.from(BOB).rcpt("c@example.org")).startsWith("450 4.7.1");
            assertThat(client.from(BOB).rcpt("never-sent@example.org")).startsWith("250");
            LAB.kill();
        }
        LAB.start();
        try (MailClient client = LAB.client(home).startTls().login("kim", " pässword ")) {
            assertThat(client.from(BOB).rcpt("c@example.org")).startsWith("250");
            assertThat(client.rcpt("d@example.org")).startsWith("450 4.7.1");
        }

        LAB.cli("user", "remove", "kim").orFail();

        assertThat(LAB.cli("user", "list").lines()).containsExactly("fred");
        try (MailClient client = LAB.client().startTls()) {
            assertThat(client.auth("kim", " pässword ")).startsWith("535");
        }
    }

    @Test
    void autowhiteIsEditedUnderARunningServer() {
        Run ambiguous = LAB.cli("autowhite", "add", "pal@example.org");
        assertThat(ambiguous.status()).isEqualTo(2);
        assertThat(ambiguous.err()).contains("white/one, white/two");

        LAB.cli("autowhite", "add", "two.example", "Pal@Example.org").orFail();
        await().until(() -> mayAnswer("pal@example.org", "bob@two.example"));
        assertThat(LAB.cli("autowhite", "list", "all.two", "--json").lines())
                .singleElement()
                .asString()
                .contains("\"address\":\"pal@example.org\"", "\"file\":\"white/two\"");

        LAB.cli("autowhite", "remove", "pal@example.org").orFail();
        await().until(() -> !mayAnswer("pal@example.org", "bob@two.example"));
    }
}
