package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.jamesdnsbl.harness.Delivery;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Postfix;
import org.jamesdnsbl.harness.RedisServer;
import org.jamesdnsbl.harness.SpfPolicyServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Two nodes on one Redis, in front of a Postfix that refuses an SPF fail and does not exempt them. */
class SendersIT {
    private static final String ANN = "Ann@example.org";
    private static final String ANNS_SERVER = "127.5.0.1";
    private static final String SECRET = "one secret for both nodes\n";

    @AutoClose
    private static final DnsServer DNS = DnsServer.start()
            .add("example.org", "TXT", "v=spf1 ip4:127.5.0.0/16 -all")
            .add("srs.example.net", "TXT", "v=spf1 ip4:127.0.0.1 -all");

    @AutoClose
    private static final SpfPolicyServer POLICY = SpfPolicyServer.start(DNS);

    @AutoClose
    private static final Postfix POSTFIX =
            Postfix.start(List.of("@plain.example", "@rewritten.example"), POLICY.mainCf());

    @AutoClose
    private static final RedisServer REDIS = RedisServer.start();

    @RegisterExtension
    private static final MailLab A = node();

    @RegisterExtension
    private static final MailLab B = node();

    private static MailLab node() {
        return MailLab.standalone()
                .setting("state.redis", REDIS.url())
                .setting("dns.servers", DNS.address())
                .before(SendersIT::copySecret)
                .policy("""
                        context main { env_from unknown { "<>" black; }; };
                        context plain { env_to { plain.example; }; relay %1$s; };
                        context rewritten {
                            env_to { rewritten.example; }; relay %1$s; verify %1$s; spf mark; srs srs.example.net;
                        };
                        context grey { env_to { grey.example; }; relay %1$s; greylist 1s; };
                        """.formatted(POSTFIX.address()));
    }

    private static void copySecret(MailLab node) {
        try {
            Files.writeString(Files.createDirectories(node.dataFolder()).resolve("srs.secret"), SECRET);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    private static void send(MailLab node, String client, String sender, String recipient) {
        try (MailClient session = node.client(client)) {
            assertThat(session.send(sender, Messages.text("hello"), recipient)).startsWith("250");
        }
    }

    @Test
    void withoutSrsThePrimaryRefusesUsAndTheMailIsHeld() {
        send(A, ANNS_SERVER, ANN, "bob@plain.example");

        A.awaitLog("bob@plain.example", "outcome=held");
        assertThat(POSTFIX.log()).contains("SPF fail");
    }

    @Test
    void withSrsThePrimaryTakesTheMailAndABounceReturnsThroughEitherNode() {
        send(A, ANNS_SERVER, ANN, "bob@rewritten.example");

        Delivery delivery = POSTFIX.await("bob@rewritten.example");
        assertThat(delivery.sender()).matches("SRS0=.{4}=..=example\\.org=Ann@srs\\.example\\.net");
        assertThat(delivery.header("Received-SPF")).singleElement().asString().startsWith("Pass");
        assertThat(delivery.header("Authentication-Results"))
                .singleElement()
                .asString()
                .contains("spf=pass");

        send(B, "127.6.0.1", "", delivery.sender());
        assertThat(B.gateway().await(ANN).sender()).isEmpty();
    }

    @Test
    void aForgeryMeetsThePrimarysOwnCheck() {
        assertThat(A.rcpt("127.6.0.1", ANN, "eve@rewritten.example")).startsWith("451");
        assertThat(POSTFIX.log()).contains("from=<Ann@example.org> to=<eve@rewritten.example>");
    }

    @Test
    void aSenderThatOneNodeGreylistsMayReturnToTheOther() {
        assertThat(A.rcpt("127.7.1.1", ANN, "bob@grey.example")).startsWith("451 4.7.1");
        await().until(() -> A.rcpt("127.7.2.1", ANN, "bob@grey.example").startsWith("250"));

        assertThat(B.rcpt("127.7.1.2", ANN, "bob@grey.example")).startsWith("250");
        assertThat(A.rcpt("127.7.1.3", "eve@example.net", "joe@grey.example")).startsWith("250");
        assertThat(B.rcpt("127.7.3.1", ANN, "bob@grey.example")).startsWith("451 4.7.1");
    }
}
