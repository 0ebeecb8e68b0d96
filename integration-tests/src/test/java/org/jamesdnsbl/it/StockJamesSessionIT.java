package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The hooks in a stock James that offers STARTTLS, and what the log says of a session there. */
class StockJamesSessionIT {
    private static final String TLS = """
            <tls socketTLS="false" startTLS="true">
              <keystore>file://conf/keystore</keystore><keystoreType>PKCS12</keystoreType><secret>secret</secret>
            </tls>
            """;

    @RegisterExtension
    static final MailLab LAB = MailLab.stockJames(Checkout.sample("james-hooks"))
            .edit("smtpserver.xml", xml -> xml.replace("<auth>", TLS + "<auth>"))
            .before(StockJamesSessionIT::makeKeyStore);

    private static void makeKeyStore(MailLab lab) {
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        String store = lab.confFolder().resolve("keystore").toString();
        Run.of(keytool, "-genkeypair", "-keyalg", "EC", "-dname", "CN=mx", "-storepass", "secret", "-keystore", store)
                .orFail();
    }

    @Test
    void aRecipientThatJamesRefusesIsNotLoggedAsAccepted() {
        assertThat(LAB.rcpt("gone@office.example")).startsWith("550 5.1.1");

        LAB.awaitLog("to=<gone@office.example>", "outcome=reject", "550 5.1.1");
        assertThat(LAB.logLines("to=<gone@office.example>", "outcome=accept")).isEmpty();
    }

    @Test
    void oneIdLeadsFromAnEncryptedSessionToTheDelivery() {
        try (MailClient client = LAB.client().startTls()) {
            assertThat(client.send(MailLab.SENDER, Messages.text("hello"), "carl@customer.example"))
                    .startsWith("250");
        }

        String decision = LAB.awaitLog("to=<carl@customer.example>", "outcome=accept");
        assertThat(LAB.awaitLog("to=<carl@customer.example>", "outcome=delivered"))
                .contains(decision.replaceFirst(".*( id=\\S+ ).*", "$1"));
    }
}
