package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Postfix;
import org.jamesdnsbl.harness.Rbldnsd;
import org.jamesdnsbl.harness.Run;
import org.jamesdnsbl.harness.Swaks;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The main job with real peers: rbldnsd as the list, Postfix as the primary and swaks as the client. */
class BackupMxIT {
    private static final String LISTED = "127.3.0.1";

    @AutoClose
    static final Rbldnsd LIST = Rbldnsd.start("bl.test", "127.0.0.2\n" + LISTED + " :127.0.0.2:Known for spam: $\n");

    @AutoClose
    static final Postfix POSTFIX = Postfix.start("@strict.example", "@lax.example");

    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .setting("dns.servers", LIST.address())
            .policy("""
            context main { env_from unknown { "<>" black; }; };
            context strict { env_to { strict.example; }; relay PRIMARY; dnsbl bl bl.test; dnsbl_list bl; };
            context lax { env_to { lax.example; }; relay PRIMARY; };
            """.replace("PRIMARY", POSTFIX.address()));

    @Test
    void aListedClientHearsOneAnswerForEachCustomer(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("message"),
                "From: ann@example.org\r\nsubject:   ödd\r\n\tfold\r\n\r\n.dot\r\ntrailing blank \r\n",
                UTF_8);
        Run swaks = Swaks.run(
                LAB.port(),
                LISTED,
                "--tls",
                "--from",
                "ann@example.org",
                "--to",
                "bob@strict.example,bob@lax.example",
                "--data",
                "@" + file);

        assertThat(swaks.out() + swaks.err()).contains("550 5.7.1 Known for spam: " + LISTED, "250 2.6.0 queued as");
        assertThat(POSTFIX.await("bob@lax.example").text().replace("\r\n", "\n"))
                .contains(
                        "by mx2.example.net (james-dnsbl) with ESMTPS",
                        new String("subject:   ödd\n\tfold\n".getBytes(UTF_8), ISO_8859_1),
                        "\n\n.dot\ntrailing blank \n");
        assertThat(POSTFIX.received("bob@strict.example")).isEmpty();
        assertThat(LAB.awaitLog("to=<bob@strict.example>"))
                .contains(
                        "client=" + LISTED,
                        "from=<ann@example.org>",
                        "context=strict",
                        "outcome=reject",
                        "reason=listed",
                        "list=bl");
    }

    @Test
    void aCleanClientIsAcceptedAndNobodyMayRelay() {
        assertThat(LAB.rcpt("eve@strict.example")).startsWith("250");
        assertThat(Swaks.run(LAB.port(), "127.0.0.1", "--from", "bob@lax.example", "--to", "postmaster@else.example")
                        .out())
                .contains("550 5.7.1 relaying denied");
    }

    @Test
    void anAddressThatOnlyJamesWouldRefuseReachesThePrimary() {
        try (MailClient client = LAB.client("127.3.0.2")) {
            client.from("ann..lee.@example.org.");
            assertThat(client.rcpt("@lax.example:eve@else.example")).isEqualTo("550 5.7.1 relaying denied");
            assertThat(client.rcpt("@else.example:routed@lax.example.")).startsWith("250");
            assertThat(client.data(Messages.text("odd"))).startsWith("250");
        }
        assertThat(POSTFIX.await("routed@lax.example").sender()).contains("ann..lee.");
    }

    @Test
    void explainAsksTheListOnlyWhenGivenAClient() {
        assertThat(LAB.cli("explain", "ann@example.org", "x@strict.example", "--client", LISTED)
                        .orFail()
                        .out())
                .contains("Known for spam", "dnsbl.conf:2", "550 5.7.1");
        assertThat(LAB.cli("explain", "ann@example.org", "x@strict.example", "--json")
                        .orFail()
                        .out())
                .contains("\"context\":\"strict\"", "no client to ask about");
    }
}
