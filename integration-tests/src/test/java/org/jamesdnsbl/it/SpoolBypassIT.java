package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.jamesdnsbl.harness.Delivery;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mail goes round the built-in pipeline, and through an operator's copy of it. A primary cannot tell which. */
class SpoolBypassIT {
    @AutoClose
    private final MailLab lab = MailLab.standalone().policy("""
            context main {
                env_from unknown { "<>" black; };
                dnsbl soft soft.test "suspect"; dnsbl twin twin.test "suspect";
                context plain { env_to { plain.example; }; relay ${primary:mx}; };
                context marked {
                    env_to { marked.example; }; relay ${primary:mx};
                    dnsbl_list soft/warn twin/warn; spf mark; srs back.example;
                };
            };
            """);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachRecipientGetsItsOwnHeadersAndSender(boolean ownPipeline) throws IOException {
        if (ownPipeline) {
            String name = "mailetcontainer.xml";
            lab.file(name, Files.readString(Checkout.ROOT.resolve("server/src/main/resources/" + name)));
        }
        lab.start().dns().add("good.example", "TXT", "v=spf1 +all");
        byte[] message = Messages.raw("Subject: Grüße\n\nhi\n");
        try (MailClient client = lab.client(lab.dns().list(lab.dns().listedClient("soft.test"), "twin.test"))) {
            assertThat(client.send("Ann@good.example", message, "Bob@plain.example", "eve@marked.example"))
                    .startsWith("250");
        }

        Delivery plain = lab.primary("mx").await("Bob@plain.example");
        assertThat(plain.sender()).isEqualTo("Ann@good.example");
        assertThat(plain.text()).startsWith("Received: ");
        assertThat(plain.endsWith(message)).isTrue();
        Delivery marked = lab.primary("mx").await("eve@marked.example");
        assertThat(marked.sender()).startsWith("SRS0=").endsWith("=good.example=Ann@back.example");
        assertThat(marked.text())
                .isEqualTo("Authentication-Results: mx2.example.net;\r\n\tspf=pass smtp.mailfrom=good.example\r\n"
                        + "X-RBL-Warning: suspect\r\n" + plain.text());
    }
}
