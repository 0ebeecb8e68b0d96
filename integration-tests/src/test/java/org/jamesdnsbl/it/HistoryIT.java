package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One server's history through a crash, a command while it is down, and a corrupt file. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class HistoryIT {
    @RegisterExtension
    static final MailLab LAB = AdminLab.create();

    private static void stands(String recipient, String state, String... texts) {
        await().untilAsserted(() -> assertThat(AdminLab.get(LAB, "/dnsbl/history?q=" + recipient))
                .containsOnlyOnce("\"state\":")
                .contains("\"state\":\"" + state + "\"", String.join("", texts)));
    }

    @Test
    @Order(1)
    void everyRecipientHasOneRowThatOutlivesACrash() throws IOException {
        AdminLab.fill(LAB, MailLab.SENDER, "=?utf-8?Q?Re=C3=A7u?=");
        LAB.rcpt("quit@shop.example");
        LAB.primary("shop").reply("gone@shop.example", "550 5.1.1 never heard of them");
        try (MailClient smtp = LAB.client()) {
            smtp.send(
                    "joe@shop.example",
                    Messages.raw("Subject: two\n\nhello\n"),
                    "gone@shop.example",
                    "fine@shop.example");
        }
        LAB.send(Messages.raw("Subject: tags\nContent-Type: text/html\n\n<xa><xb>\n"), "spam@shop.example");
        try (MailClient open = LAB.client()) {
            assertThat(open.from(MailLab.SENDER).rcpt("open@shop.example")).startsWith("250");
            LAB.rcpt("bob@nowhere.example");
            stands("bob@nowhere.example", "refused", "relaying denied");
            stands("gone@shop.example", "bounced", "never heard of them");
            stands("fine@shop.example", "delivered", "250");
            LAB.kill();
        }

        LAB.cli("queue", "delete", "--to", "eve@club.example").orFail();
        assertThat(LAB.cli("trace", "reçu", "--state", "deleted", "--since", "1h")
                        .orFail()
                        .out())
                .contains("ann@example.org -> eve@club.example", "Subject: Reçu", "deleted by cli:")
                .doesNotContain("sales@");

        LAB.start();
        stands("open@shop.example", "abandoned");
        stands("quit@shop.example", "abandoned");
        stands("bob@shop.example", "refused", "dnsbl.conf:5");
        stands("spam@shop.example", "refused", "\"subject\":\"tags\"");
        stands("sales@shop.example", "held", "\"reason\":\"html_limit\"");
        stands("eve@club.example", "deleted");
    }

    @Test
    @Order(2)
    void aCorruptFileStopsNoMailAndIsToldOnce() throws Exception {
        LAB.stop();
        Path file = LAB.dataFolder().resolve("history.db");
        Files.writeString(file, "not a database\n".repeat(1000));
        LAB.start();
        for (String recipient : List.of("a@shop.example", "b@shop.example")) {
            assertThat(LAB.send(Messages.raw("Subject: on\n\nhello\n"), recipient))
                    .startsWith("250");
            LAB.primary("shop").await(recipient);
        }
        assertThat(AdminLab.get(LAB, "/dnsbl/status")).contains("degraded", "history.db: the store is corrupt");
        assertThat(AdminLab.get(LAB, "/metrics")).contains("dnsbl_history_up 0");
        assertThat(LAB.cli("trace").err())
                .contains("history.db: the store is corrupt")
                .doesNotContain("\tat ");

        Files.move(file, file.resolveSibling("history.bad"));
        await().until(() -> AdminLab.get(LAB, "/dnsbl/status").contains("\"healthy\""));
        LAB.rcpt("again@nowhere.example");
        stands("again@nowhere.example", "refused");
        assertThat(LAB.logLines("history.db")).hasSize(1);
    }
}
