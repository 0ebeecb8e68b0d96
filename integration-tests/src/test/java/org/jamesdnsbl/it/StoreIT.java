package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Primary;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The store under a running server with a 256 MB heap. */
class StoreIT {
    @RegisterExtension
    static final MailLab LAB = MailLab.standalone().policy("""
            context one { env_to { one.example; }; relay ${primary:one}; };
            context two { env_to { two.example; }; relay ${primary:two}; };
            """);

    @Test
    void aSecondServerOnTheDataFolderIsRefused(@TempDir Path conf) throws IOException {
        Files.copy(LAB.confFolder().resolve("dnsbl.conf"), conf.resolve("dnsbl.conf"));
        Files.writeString(
                conf.resolve("server.properties"),
                "smtp.listen = 127.0.0.1:" + LAB.port("second") + "\ndns.servers = "
                        + LAB.dns().address());

        Run second = Dnsbl.run(
                "serve",
                "--conf-dir",
                conf.toString(),
                "--data-dir",
                LAB.dataFolder().toString());

        assertThat(second.status()).isEqualTo(1);
        assertThat(second.err()).contains("in use by another running server").doesNotContain("\tat ");
    }

    @Test
    void aBacklogThatFillsTheDiskDefersOnlyItsCustomerUntilItIsDelivered() {
        Primary two = LAB.primary("two");
        byte[] message = Messages.text(("x".repeat(98) + "\n").repeat(2000));
        two.stop();
        limitFileSize("12000000");
        try {
            // The server measures its room once a second, and could take all of these messages sooner.
            await().until(() -> {
                try (MailClient client = LAB.client()) {
                    return client.ask("MAIL FROM:<ann@example.org> SIZE=12000000")
                            .startsWith("452");
                }
            });
            AtomicInteger accepted = new AtomicInteger();
            await().pollInterval(Duration.ofMillis(30)).until(() -> {
                String reply = offer(message);
                accepted.addAndGet(reply.startsWith("250") ? 1 : 0);
                assertThat(reply).doesNotStartWith("5");
                return reply.startsWith("4");
            });
            LAB.awaitLog("queue.db", "three quarters of the room");
            assertThat(LAB.send(message, "bystander@one.example")).startsWith("250");
            LAB.primary("one").await("bystander@one.example");

            two.resume();
            await().until(() -> offer(message).startsWith("250"));

            await().until(() ->
                    LAB.cli("queue", "list", "--json").orFail().out().isEmpty());
            assertThat(two.received("kim@two.example")).hasSize(accepted.get() + 1);
        } finally {
            limitFileSize("unlimited");
        }
    }

    /** The first refusal, or the reply to the message. */
    private static String offer(byte[] message) {
        try (MailClient client = LAB.client()) {
            for (String command : List.of("MAIL FROM:<ann@example.org>", "RCPT TO:<kim@two.example>", "DATA")) {
                String reply = client.ask(command);
                if (!reply.startsWith("250") && !reply.startsWith("354")) {
                    return reply;
                }
            }
            return client.write(message).ask(".");
        }
    }

    private static void limitFileSize(String bytes) {
        Run.of(Programs.find("prlimit", "util-linux"), "--pid", Long.toString(LAB.pid()), "--fsize=" + bytes + ":")
                .orFail();
    }

    @Test
    void sigtermFinishesADeliveryInFlight() {
        Primary one = LAB.primary("one").delay(Primary.END_OF_DATA, Duration.ofSeconds(1));
        LAB.send(Messages.text("hello"), "slow@one.example");
        await().until(() -> one.offers("slow@one.example") == 1);

        LAB.stop();
        one.behave();

        assertThat(one.received("slow@one.example")).hasSize(1);
        assertThat(LAB.cli("queue", "list", "--json").orFail().out()).doesNotContain("slow@");
    }

    @Test
    void severalLargeMessagesPassAtOnce() {
        byte[] message = Messages.text(("y".repeat(998) + "\n").repeat(48_000));
        List<String> recipients = List.of("a@one.example", "b@one.example", "c@one.example");

        List<CompletableFuture<String>> replies = recipients.stream()
                .map(to -> CompletableFuture.supplyAsync(() -> LAB.send(message, to), task -> new Thread(task).start()))
                .toList();

        assertThat(replies).allSatisfy(reply -> assertThat(reply.join()).startsWith("250"));
        assertThat(recipients).allMatch(to -> LAB.primary("one").await(to).endsWith(message));
    }
}
