package org.jamesdnsbl.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A postmaster's own folder must not lead a test to a real server. */
class LabFolderTest {
    @TempDir
    Path folder;

    @Test
    void everyHostBecomesARecordingPrimaryAndNothingElseChanges() throws IOException {
        String untouched = """
                dnsbl relay relays.example "no relay here; sorry"; # relay a.example;
                dnsbl_list relay verify other;
                context relay {
                """;
        Files.writeString(
                folder.resolve("dnsbl.conf"),
                untouched + "RELAY 192.0.2.1:25 # first; then\n\"[2001:db8::1]\";verify mx.example;}");

        try (MailLab lab = MailLab.standalone(folder).prepare()) {
            assertThat(lab.confFolder().resolve("dnsbl.conf"))
                    .hasContent(untouched
                            + "RELAY %s \n\"%s\";verify %s;}"
                                    .formatted(
                                            lab.primary("192.0.2.1:25").address(),
                                            lab.primary("[2001:db8::1]").address(),
                                            lab.primary("mx.example").address()));
        }
    }

    @Test
    void aFileIncludedByItsFullPathIsRedirectedInAnyEncoding() throws IOException {
        Files.writeString(folder.resolve("dnsbl.conf"), "include \"" + folder.resolve("customer") + "\";");
        Files.writeString(
                folder.resolve("customer"), "\uFEFFcontext a { relay 192.0.2.1; };", StandardCharsets.UTF_16LE);

        try (MailLab lab = MailLab.standalone(folder).prepare()) {
            Path copy = lab.confFolder().resolve("customer");
            assertThat(lab.confFolder().resolve("dnsbl.conf")).hasContent("include \"" + copy + "\";");
            assertThat(copy)
                    .content(StandardCharsets.UTF_16)
                    .isEqualTo("context a { relay " + lab.primary("192.0.2.1").address() + "; };");
        }
    }

    @Test
    void settingsThatReachOutAreReplacedAndTheOthersStay() throws IOException {
        Files.writeString(folder.resolve("server.properties"), """
                hostname = mine.example
                smtp.listen = 192.0.2.2:25
                dns.servers=192.0.2.53
                state.redis = redis://192.0.2.6
                outbound.gateway = 192.0.2.25
                spamd.address = 192.0.2.7
                """);

        try (MailLab lab = MailLab.standalone(folder).prepare()) {
            assertThat(lab.confFolder().resolve("server.properties"))
                    .content()
                    .containsOnlyOnce("hostname")
                    .contains("mine.example", "dns.servers = " + lab.dns().address())
                    .doesNotContain("192.0.2.");
        }
    }
}
