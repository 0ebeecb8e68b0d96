package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code dnsbl scan} with no configuration. */
class ContentScanIT {
    @TempDir
    Path folder;

    @BeforeEach
    void saveMessages() throws IOException {
        Files.write(folder.resolve("a.eml"), Messages.html("<xq><a href=http://bad.example.net>"));
        Files.write(Files.createDirectory(folder.resolve("cur")).resolve("empty"), new byte[0]);
    }

    @Test
    void printsOneLineOfJsonForEachFileAndNoProgressOnAPipe() {
        Run run = Dnsbl.run("scan", folder.toString(), "--json", "--conf-dir", "/nonexistent")
                .orFail();
        assertThat(run.lines())
                .containsExactly(
                        "{\"file\":\"" + folder
                                + "/a.eml\",\"hosts\":[\"bad.example.net\"],\"bad_tags\":1,\"scan_limit\":null}",
                        "{\"file\":\"" + folder + "/cur/empty\",\"hosts\":[],\"bad_tags\":0,\"scan_limit\":null}");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void aMissingFileFailsTheJobButNotTheOtherFiles() {
        Run run = Dnsbl.run("scan", folder + "/missing", folder + "/a.eml");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.lines()).containsExactly(folder + "/a.eml: 1 host, 1 bad tag", "  bad.example.net");
        assertThat(run.err()).isEqualToIgnoringNewLines(folder + "/missing: cannot read: no such file or folder");
    }

    @Test
    void showsProgressOnATerminal() {
        String command = Dnsbl.command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Run run = Run.of(Programs.find("script", "bsdutils"), "-qec", command + " scan '" + folder + "'", "/dev/null");
        assertThat(run.orFail().out()).contains("scanned 0/2 files", "bad.example.net");
    }

    @Test
    void largeAndBrokenAttachmentsFitASmallHeapAndPrintNoComplaint() throws IOException {
        String pdf = "%PDF-1.4\n1 0 obj<</URI(http://pdf.example.net)>> 2 0 obj<</URI ] ) x>>" + " ".repeat(20 << 20);
        String part = "--b\nContent-Transfer-Encoding: base64\nContent-Type: application/octet-stream\n\n%s\n";
        StringBuilder message = new StringBuilder("Content-Type: multipart/mixed; boundary=b\n\n");
        for (String file : List.of(pdf, pdf, "<!DOCTYPE svg [<!ENTITY a 'b", "<svg ></a>")) {
            message.append(
                    part.formatted(Base64.getMimeEncoder().encodeToString(file.getBytes(StandardCharsets.US_ASCII))));
        }
        List<String> command = new ArrayList<>(Dnsbl.command("-Xmx64m"));
        command.addAll(List.of(
                "scan", Files.writeString(folder.resolve("large"), message).toString()));

        Run run = Run.of(command, "").orFail();

        assertThat(run.lines()).endsWith("  pdf.example.net");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void aMessageLargerThanTheHeapIsReadToItsEnd() throws IOException {
        Path large = Files.write(
                folder.resolve("large"), Messages.html("<div title='" + "x".repeat(40 << 20) + "'>last.example.net"));
        List<String> command = new ArrayList<>(Dnsbl.command("-Xmx32m"));
        command.addAll(List.of("scan", large.toString()));
        assertThat(Run.of(command, "").orFail().out()).contains("last.example.net");
    }
}
