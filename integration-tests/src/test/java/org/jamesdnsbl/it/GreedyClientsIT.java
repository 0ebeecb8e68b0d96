package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Ports;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One side fills what clients share, and a bystander's mail must get through. The server is short of everything. */
class GreedyClientsIT {
    private static final int OPEN_FILES = 600;

    /** A limit on the size of files is to the queue a small disk. Three quarters of it are room for mail. */
    private static final int DISK_BYTES = 96 << 20;

    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .policy("""
                    context one { env_to { one.example; }; relay ${primary:one}; };
                    context two { env_to { two.example; }; relay ${primary:two}; };
                    """)
            .setting("smtp.max_message_size", "80MB")
            .command(Stream.concat(
                            Stream.of("prlimit", "--nofile=" + OPEN_FILES, "--fsize=" + DISK_BYTES),
                            Dnsbl.command("-Xmx64m", "-Dio.netty.handler.ssl.noOpenSsl=true").stream())
                    .toList());

    private final List<MailClient> open = new ArrayList<>();

    private MailClient connect(String source) {
        MailClient client = LAB.client(source);
        open.add(client);
        return client;
    }

    private static void aBystanderIsServed() {
        String source = Ports.newClientAddress();
        String[] recipients = IntStream.range(0, 5)
                .mapToObj(n -> n + "." + source + "@one.example")
                .toArray(String[]::new);
        try (MailClient smtp = LAB.client(source)) {
            assertThat(smtp.send(MailLab.SENDER, Messages.text("hello\n".repeat(3000)), recipients))
                    .startsWith("250");
        }
        assertThat(LAB.primary("one").await(recipients[0]).recipients()).containsExactlyInAnyOrder(recipients);
    }

    private static List<String> longRecipients(MailClient smtp, int count) {
        return IntStream.range(0, count / 100)
                .mapToObj(hundred -> smtp.pipeline(IntStream.range(0, 100)
                        .mapToObj(n -> "RCPT TO:<" + hundred + "." + n + "x".repeat(870) + "@one.example>")
                        .toArray(String[]::new)))
                .flatMap(List::stream)
                .map(reply -> reply.substring(0, 3))
                .toList();
    }

    @AfterEach
    void hangUp() {
        open.forEach(MailClient::close);
    }

    @Test
    void recipientsAreDeferredForTheClientThatHoldsMostUntilItGivesThemBack() {
        MailClient first = connect("127.7.0.1").from(MailLab.SENDER);
        assertThat(longRecipients(first, 1000)).startsWith("250").endsWith("452");
        MailClient second = connect("127.7.0.1").from(MailLab.SENDER);
        assertThat(longRecipients(second, 100)).startsWith("250", "452");

        aBystanderIsServed();

        first.ask("RSET");
        assertThat(longRecipients(second, 100)).containsOnly("250");
    }

    @Test
    void unfinishedMessagesOfMoreThanTheHeapGoToDisk() {
        byte[] part = ("x".repeat(98) + "\r\n").repeat(2500).getBytes(US_ASCII);
        for (int i = 0; i < 180; i++) {
            MailClient smtp = connect("127.7.1.1").from(MailLab.SENDER);
            smtp.pipeline("RCPT TO:<bob@one.example>", "DATA");
            smtp.write(part);
        }
        aBystanderIsServed();
        File incoming = LAB.dataFolder().resolve("incoming").toFile();
        Patience.await().untilAsserted(() -> assertThat(incoming.list()).hasSizeGreaterThan(100));
        hangUp();
        Patience.await().untilAsserted(() -> assertThat(incoming).isEmptyDirectory());
    }

    @Test
    void anUnfinishedMessageCountsAgainstItsCustomerAlone() {
        MailClient slow = connect("127.7.2.1").from(MailLab.SENDER);
        slow.pipeline("RCPT TO:<bob@two.example>", "DATA");
        MailClient slower = connect("127.7.2.2").from(MailLab.SENDER);
        slower.pipeline("RCPT TO:<bob@two.example>", "DATA");
        slow.write(("x".repeat(98) + "\r\n").repeat(600_000).getBytes(US_ASCII));

        Patience.await().until(() -> LAB.rcpt("eve@two.example").startsWith("452 4.3.1"));
        assertThat(slower.write("hello\r\n.\r\n".getBytes(US_ASCII)).reply()).startsWith("452 4.3.1");
        aBystanderIsServed();

        slow.close();
        Patience.await().until(() -> LAB.rcpt("eve@two.example").startsWith("250"));
    }

    @Test
    void connectionsLeaveDescriptorsForMailAndGiveWayToANewcomer() {
        LAB.awaitLog("limit of " + OPEN_FILES + " open files");
        IntStream.range(0, OPEN_FILES).forEach(n -> connect("127.7.3." + (1 + n % 4)));
        assertThat(open.get(OPEN_FILES - 1).greeting()).startsWith("421 4.3.2");

        aBystanderIsServed();

        LAB.awaitLog("hung up on client=127.7.3.", "too many connections");
    }

    @Test
    void aFloodOfPipelinedCommandsIsAnsweredInFull() {
        MailClient flood = connect("127.7.4.1")
                .write("ETRN @example\r\nETRN x\r\n".repeat(1500).getBytes(US_ASCII));
        aBystanderIsServed();
        assertThat(Stream.generate(flood::reply).limit(3000).map(reply -> reply.substring(0, 3)))
                .containsOnly("250", "459");
    }

    @Test
    void withoutBoringSslTheJdksEngineServes() {
        assertThat(RealSendersIT.handshake(LAB.port(), "-servername", "mx_2.example.net.")
                        .out())
                .contains("TLSv1.3, Cipher is TLS_");
        LAB.awaitLog("BoringSSL cannot be loaded");
    }
}
