package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartUpIT {
    @AutoClose
    private final MailLab lab = MailLab.standalone().policy("""
            context one { env_to { one.example; }; relay ${primary:one}; env_from { "<>" black; }; };
            """);

    private void failsWithOneLine(String... parts) {
        Run run = lab.failToStart();
        assertThat(run.status()).isEqualTo(1);
        assertThat((run.out() + run.err()).lines().filter(line -> !line.contains(" INFO ")))
                .singleElement()
                .asString()
                .contains(parts);
    }

    private static String pipeline(String stages) {
        return "<mailetcontainer><processors>\n<processor state=\"root\">" + stages
                + "</processor><processor state=\"error\"/></processors></mailetcontainer>";
    }

    @ParameterizedTest
    @ValueSource(strings = {"smtp.listen", "admin.listen"})
    void aTakenPort(String key) throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            lab.setting(key, "127.0.0.1:" + taken.getLocalPort());
            failsWithOneLine(key, ":" + taken.getLocalPort(), "in use");
        }
    }

    @Test
    void aMissingFolderForTemporaryFiles(@TempDir Path folder) {
        Path missing = folder.resolve("missing");
        lab.command(Dnsbl.command("-Dorg.sqlite.tmpdir=" + missing));
        failsWithOneLine(missing.toString(), "cannot load SQLite", "no such file or folder");
    }

    @Test
    void aKilledServerLeavesNoTemporaryFile(@TempDir Path folder) {
        lab.command(Dnsbl.command("-Dorg.sqlite.tmpdir=" + folder)).start().kill();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aDataFolderThatCannotBeMade(@TempDir Path folder) throws IOException {
        Path data = Files.createFile(folder.resolve("file")).resolve("data");
        Run run =
                Dnsbl.run("serve", "--conf-dir", lab.prepare().confFolder().toString(), "--data-dir", data.toString());
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err().lines().filter(line -> !line.contains(" INFO ")))
                .singleElement()
                .asString()
                .contains(data.toString(), "cannot write to the data folder");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<mailet match='All' class='ApplyPolicy'><refused>x</refused></mailet> | refusedProcessor",
                "<mailet match='All' class='ApplyPolicy'><refusedProcessor>nowhere</refusedProcessor></mailet> | nowhere",
                "<mailet match='All' class='ApplyPolcy'/> | ApplyPolcy",
                "<mailet match='InContext=two' class='Null'/> | two",
                "<mailet | mailetcontainer.xml:2:"
            })
    void aWrongPipeline(String stage, String named) {
        lab.file("mailetcontainer.xml", pipeline(stage));
        failsWithOneLine("mailetcontainer.xml", named);
    }

    @Test
    void anOperatorsPipelineMayUseStockStagesAndLosesNothing() {
        lab.file("mailetcontainer.xml", pipeline("""
                <mailet match="RecipientIs=tagged@one.example" class="SetMimeHeader"><name>X-Tag</name><value>yes</value></mailet>
                <mailet match="RecipientIs=kept@one.example" class="ToRepository"><repositoryPath>file://var/mail/kept</repositoryPath></mailet>
                <mailet match="RecipientIs=tagged@one.example,copy@one.example" class="RelayToPrimary"/>
                """)).start();
        byte[] message = Messages.raw("Subject: Grüße\n\nhi\n");
        assertThat(lab.send(
                        message, "tagged@one.example", "kept@one.example", "copy@one.example", "forgotten@one.example"))
                .startsWith("250");

        assertThat(lab.primary("one").await("copy@one.example").endsWith(message))
                .isTrue();
        assertThat(lab.primary("one").await("tagged@one.example").text())
                .contains("X-Tag: yes", new String(message, 0, 16, ISO_8859_1));
        await().untilAsserted(() -> assertThat(lab.cli("held", "list", "--json").out())
                .contains("kept@one.example", "forgotten@one.example", "end of the processor root"));
    }

    @Test
    void sigtermTellsClientsToComeBackAndExitsCleanly() {
        try (MailClient smtp = lab.start().client()) {
            assertThat(lab.stop()).isZero();
            assertThat(smtp.reply()).startsWith("421 4.3.2");
        }
    }
}
