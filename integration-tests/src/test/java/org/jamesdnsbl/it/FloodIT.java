package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clients that are greedy, slow or sly, against a server with a small heap. */
class FloodIT {
    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .policy(
                    "context one { env_to { one.example; }; relay ${primary:one}; dnsbl slow slow.test \"listed\"; context slow { env_to { slow@; }; dnsbl_list slow; }; };")
            .setting("smtp.max_connections", "60")
            .setting("smtp.max_connections_per_client", "5")
            .setting("smtp.max_recipients", "3")
            .setting("smtp.max_message_size", "3MB")
            .setting("smtp.idle_timeout", "3s")
            .setting("dns.timeout", "8s")
            .before(lab -> lab.dns().delay("*.5.127.slow.test", Duration.ofSeconds(1)));

    private static MailClient inData(String recipient) {
        MailClient smtp = LAB.client().from(MailLab.SENDER);
        smtp.rcpt(recipient);
        assertThat(smtp.ask("DATA")).startsWith("354");
        return smtp;
    }

    private static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }

    private static String lastReply(MailClient smtp) {
        return Stream.generate(smtp::reply).takeWhile(reply -> !reply.isEmpty()).reduce("", (earlier, later) -> later);
    }

    @AfterEach
    void othersAreStillServed() {
        await().ignoreExceptions().until(() -> LAB.rcpt("bystander@one.example").startsWith("250"));
    }

    @Test
    void connectionsAreLimitedForEachClientAndInAll() {
        List<MailClient> open = new ArrayList<>();
        IntStream.range(0, 6).forEach(n -> open.add(LAB.client("127.6.0.1")));
        assertThat(open)
                .map(smtp -> smtp.greeting().substring(0, 3))
                .containsExactly("220", "220", "220", "220", "220", "421");
        IntStream.range(0, 60).forEach(n -> open.add(LAB.client()));
        assertThat(open).map(MailClient::greeting).contains("421 4.3.2 too many connections; try again later");
        open.forEach(MailClient::close);
    }

    @Test
    void recipientsBeyondTheLimitAreDeferred() {
        try (MailClient smtp = LAB.client().from(MailLab.SENDER)) {
            assertThat(IntStream.range(0, 4)
                            .mapToObj(n -> smtp.rcpt("r" + n + "@one.example").substring(0, 9)))
                    .endsWith("250 2.1.5", "452 4.5.3");
        }
    }

    @ParameterizedTest
    @CsvSource({"BOGUS, 30, too many errors", "NOOP, 300, without any mail"})
    void commandsThatLeadNowhereEndTheConnection(String command, int times, String cause) {
        try (MailClient smtp = LAB.client()) {
            assertThat(lastReply(smtp.write(bytes((command + "\r\n").repeat(times)))))
                    .startsWith("421")
                    .contains(cause);
        }
    }

    @Test
    void repliesKeepTheirOrderBehindASlowListButPipeliningIsBounded() {
        try (MailClient smtp = LAB.client(LAB.dns().list("127.5.0.1", "slow.test"))) {
            assertThat(smtp.pipeline("MAIL FROM:<>", "RCPT TO:<slow@one.example>", "RCPT TO:<bob@one.example>", "DATA"))
                    .map(reply -> reply.substring(0, 3))
                    .containsExactly("250", "550", "250", "354");
        }
        try (MailClient smtp = LAB.client("127.5.0.2").from(MailLab.SENDER)) {
            assertThat(lastReply(smtp.write(bytes("RCPT TO:<slow@one.example>\r\n" + "NOOP\r\n".repeat(60_000)))))
                    .startsWith("421")
                    .contains("ahead of our replies");
        }
    }

    @Test
    void aBadCommandLineIsRefusedAndNoPartOfItIsObeyed() {
        try (MailClient smtp = LAB.client()) {
            assertThat(smtp.pipeline("NOOP " + "x".repeat(100_000) + " QUIT", "EHLO a\r250 ok", "NOOP"))
                    .map(reply -> reply.substring(0, 3))
                    .containsExactly("500", "500", "250");
        }
    }

    @Test
    void largeMessagesAndLongLinesArriveWholeUpToTheLimits() {
        byte[] large = Messages.raw("Subject: large\n\n" + ("." + "x".repeat((1 << 20) - 1) + "\n").repeat(2));
        assertThat(LAB.send(large, "large@one.example")).startsWith("250");
        assertThat(LAB.primary("one").await("large@one.example").endsWith(large))
                .isTrue();
        assertThat(LAB.send(Messages.text("x".repeat((1 << 20) + 1)), "long@one.example"))
                .startsWith("554")
                .contains("line is longer");
        try (MailClient smtp = LAB.client()) {
            assertThat(smtp.ask("MAIL FROM:<> SIZE=9000000000")).startsWith("552");
            assertThat(smtp.send("", Messages.text(("x".repeat(99) + "\n").repeat(40_000)), "huge@one.example"))
                    .startsWith("552 5.3.4");
            assertThat(smtp.send("", Messages.text("small"), "small@one.example"))
                    .startsWith("250");
        }
        await().untilAsserted(
                        () -> assertThat(LAB.dataFolder().resolve("incoming")).isEmptyDirectory());
    }

    @Test
    void aTrickleDoesNotHoldAConnection() {
        try (MailClient smtp = inData("trickle@one.example")) {
            CompletableFuture<String> reply = CompletableFuture.supplyAsync(smtp::reply);
            await().pollInterval(Duration.ofMillis(300)).until(() -> {
                smtp.write(bytes("x\r\n"));
                return reply.isDone();
            });
            assertThat(reply.join()).startsWith("421 4.4.2");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n.\n", "\n.\r\n", "\r\n.\n", "\r.\r", "\r.\r\n", "\r\n.\r"})
    void aFalseEndSmugglesNothing(String falseEnd) {
        String carrier = "carrier" + HexFormat.of().formatHex(bytes(falseEnd)) + "@one.example";
        try (MailClient smtp = inData(carrier)) {
            smtp.write(bytes("Subject: a\r\n\r\nbody" + falseEnd
                    + "MAIL FROM:<boss@one.example>\r\nRCPT TO:<smuggled@one.example>\r\nDATA\r\nhi\r\n.\r\nQUIT\r\n"));
            assertThat(List.of(smtp.reply(), smtp.reply()))
                    .map(reply -> reply.substring(0, 3))
                    .containsExactly("250", "221");
        }
        assertThat(LAB.primary("one").await(carrier).text())
                .contains("RCPT TO:<smuggled@one.example>")
                .doesNotContainPattern("(?<!\r)\n|\r\\.\r");
        assertThat(LAB.primary("one").received("smuggled@one.example")).isEmpty();
    }

    @Test
    void aClientThatEndsEveryLineWithLfIsToldSo() {
        try (MailClient smtp = inData("unix@one.example")) {
            assertThat(smtp.write(bytes("Subject: a\n\nbody\n.\n")).reply())
                    .startsWith("421")
                    .contains("bare LF");
        }
    }

    @Test
    void commandsBehindStartTlsAreDiscardedEvenAfterAMessage() {
        try (MailClient smtp = LAB.client()) {
            assertThat(smtp.send(MailLab.SENDER, Messages.text("hi"), "first@one.example"))
                    .startsWith("250");
            assertThat(smtp.write(bytes("STARTTLS\r\nEHLO evil.example\r\nMAIL FROM:<evil@example.org>\r\n"))
                            .reply())
                    .startsWith("220");
            assertThat(smtp.handshake().rcpt("bob@one.example")).startsWith("503");
            assertThat(smtp.ask("MAIL FROM:<>")).startsWith("250");
        }
    }

    @Test
    void moreThanFiftyHopsAreALoop() {
        String hop = "Received: from a.example by b.example; Mon, 1 Jan 2024 00:00:00 +0000\n";
        assertThat(LAB.send(Messages.raw(hop.repeat(50) + "\n" + hop), "far@one.example"))
                .startsWith("250");
        assertThat(LAB.send(Messages.raw(hop.repeat(51) + "\nhi\n"), "loop@one.example"))
                .startsWith("554 5.4.6");
    }
}
