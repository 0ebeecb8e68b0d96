package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import org.jamesdnsbl.harness.Delivery;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Edits the configuration of a running server. */
class ReloadIT {
    @RegisterExtension
    static final MailLab LAB =
            MailLab.standalone().policy("""
                    context main { env_from unknown { "<>" black; }; };
                    context one { env_to { one.example; }; relay ${primary:one}; env_from { include "senders"; }; };
                    """).file("senders", "").setting("notify.address", "operator@one.example");

    @Test
    void aChangeReachesNewTransactionsAndABrokenOneIsMailedAndChangesNothing() {
        try (MailClient earlier = LAB.client()) {
            assertThat(earlier.from("x@pest.example").rcpt("ann@one.example")).startsWith("250");
            LAB.file("senders", "pest.example black;");
            LAB.awaitLog("Reloaded the configuration");
            assertThat(earlier.rcpt("bob@one.example")).startsWith("250");
            earlier.ask("RSET");
            assertThat(earlier.from("x@pest.example").rcpt("bob@one.example")).startsWith("550 5.7.1");
        }

        LAB.file("senders", "pest.example purple;");
        Delivery notice = LAB.primary("one").await("operator@one.example");
        assertThat(notice.sender()).isEqualTo("dnsbl@mx2.example.net");
        assertThat(notice.text()).contains("senders:1:1", "purple");
        assertThat(LAB.rcpt(Ports.newClientAddress(), "x@pest.example", "bob@one.example"))
                .startsWith("550 5.7.1");
    }
}
