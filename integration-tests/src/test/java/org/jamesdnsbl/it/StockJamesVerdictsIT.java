package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The shared scenarios by hooks, by pipeline alone, by the standalone server and by explain. */
class StockJamesVerdictsIT extends SharedScenarios {
    @AutoClose
    static final MailLab STANDALONE = MailLab.standalone();

    @AutoClose
    static final MailLab HOOKS = MailLab.stockJames(Checkout.sample("james-hooks"));

    /** Without hooks James takes only its own users' mail, so here the recipients are that. */
    @AutoClose
    static final MailLab PIPELINE = MailLab.stockJames(Checkout.sample("james-pipeline"))
            .user("bob@plain.example")
            .user("gone@plain.example")
            .user("abuse@plain.example")
            .user("bob@watch.example")
            .user("bob@proof.example")
            .user("eve@proof.example")
            .user("bob@names.example");

    @Override
    List<MailLab> labs() {
        return List.of(STANDALONE, HOOKS, PIPELINE);
    }

    @Override
    void assertEnvelope(String client, String sender, String recipient, Verdict expected) {
        super.assertEnvelope(client, sender, recipient, expected);
        JsonNode explained = JamesRepository.parse(STANDALONE
                .cli("explain", sender.isEmpty() ? "<>" : sender, recipient, "--client", client, "--json")
                .orFail()
                .out());
        assertThat(new Verdict(
                        explained.get("context").asText(),
                        explained.get("outcome").asText(),
                        explained.get("reason").asText()))
                .as("explain")
                .isEqualTo(expected);
    }

    @Override
    void assertMessage(String client, String sender, String recipient, String body, Verdict expected) {
        String reply = bySmtp(STANDALONE, client, sender, recipient, Letter.of(body), expected);
        String hooksReply = bySmtp(HOOKS, client, sender, recipient, Letter.of(body), expected);
        if (expected.replyClass() != '2') {
            assertThat(hooksReply).isEqualTo(reply);
        }
        Letter letter = Letter.of(body);
        byPipeline(
                PIPELINE,
                client,
                sender,
                recipient,
                letter,
                expected,
                () -> PIPELINE.inbox(recipient).await(letter.tag()));
    }

    @Test
    void mailThatJamesDeliversItselfBearsOnlyOurOwnResults() {
        Letter letter = Letter.of(
                        "hello", "Authentication-Results: mx.office.example; dkim=pass header.d=forged.example")
                .send(PIPELINE, Ports.newClientAddress(), MailLab.SENDER, "bob@proof.example");

        assertThat(PIPELINE.inbox("bob@proof.example").await(letter.tag()).text())
                .contains("X-Claimed-Auth-Results: mx.office.example; dkim=pass")
                .containsOnlyOnce("Authentication-Results:")
                .contains("spf=pass", "dkim=none", "dmarc=pass");
    }

    private static String bySmtp(
            MailLab lab, String source, String sender, String recipient, Letter letter, Verdict expected) {
        String reply;
        try (MailClient client = lab.client(source).from(sender)) {
            reply = client.rcpt(recipient);
            reply = reply.startsWith("2") ? client.data(letter.bytes()) : reply;
        }
        String way = lab == HOOKS ? "hooks" : "standalone";
        assertThat(reply.charAt(0)).as("%s: %s", way, reply).isEqualTo(expected.replyClass());
        if (expected.replyClass() == '2') {
            letter.awaitAt(lab.primary("mx"), recipient);
        }
        assertLogged(lab, way, source, expected);
        return reply;
    }
}
