package org.jamesdnsbl.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.SenderListing;
import org.jamesdnsbl.core.support.UserException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

class ConfigurationCommandsTest {
    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private void run(Runnable command, String... arguments) {
        CommandLine line = new CommandLine(command).setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
        line.parseArgs(Stream.concat(Stream.of(arguments), Stream.of("--conf-dir", folder.toString()))
                .toArray(String[]::new));
        command.run();
    }

    @Test
    void initWritesAConfigurationThatChecksCleanly() {
        folder = folder.resolve("new");
        run(
                new InitCommand(),
                "--domain",
                "Bücher.example,b.example",
                "--primary",
                "[::1]:26",
                "--hostname",
                "mx2.example.net");
        assertThat(out.toString()).contains("xn--bcher-kva.example. IN MX 50 mx2.example.net.", "b.example. IN MX");

        run(new CheckCommand());
        assertThat(out.toString()).contains("\"<>\" black;", "relay [::1]:26;");
        assertThat(err.toString()).isEmpty();
        assertThat(written().select(Address.NULL, Address.of("bob@b.example")).sender())
                .isEqualTo(SenderListing.UNKNOWN);
    }

    @Test
    void initOverwritesNothing() throws IOException {
        Path settings = Files.writeString(folder.resolve("server.properties"), "hostname = kept.example");
        run(new InitCommand(), "--domain", "a.example", "--primary", "mail.a.example");
        assertThat(out.toString()).contains("IN MX 50 kept.example.");

        assertThatThrownBy(() -> run(new InitCommand(), "--domain", "b.example", "--primary", "mail.b.example"))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("--conf-dir");
        assertThat(settings).hasContent("hostname = kept.example");
        assertThat(written().routes()).containsOnlyKeys("a.example");
    }

    @ParameterizedTest
    @CsvSource({"'a.example; }', mail.example", "bob@a.example, mail.example", "a.example, mail.example:0"})
    void initRefusesABadNameBeforeItWrites(String domain, String primary) {
        assertThatThrownBy(() -> run(new InitCommand(), "--domain", domain, "--primary", primary))
                .isInstanceOf(ParameterException.class);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void checkKeepsWarningsApartAndReadsTheSettingsToo() throws IOException {
        Files.writeString(folder.resolve("dnsbl.conf"), "CONTEXT A {}");
        run(new CheckCommand());
        assertThat(out).hasToString("context a {};\n");
        assertThat(err.toString()).startsWith("dnsbl.conf:1:1: warning:");

        Files.writeString(folder.resolve("server.properties"), "smtp.listn = 127.0.0.1:25");
        assertThatThrownBy(() -> run(new CheckCommand())).hasMessageContaining("smtp.listen");
    }

    @Test
    void stressPrintsHeapUse() throws IOException {
        Files.writeString(folder.resolve("dnsbl.conf"), "context a {}");
        run(new StressCommand(), "--loads", "3");
        assertThat(out.toString()).containsPattern("load 3: \\d+ KB of heap");
    }

    private Policy written() {
        return PolicyLoader.load(folder).policy();
    }
}
