package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tarball and the Debian package, unpacked outside the checkout. */
class PackageIT {
    private static final Path BUILT = Checkout.ROOT.resolve("dist/target");
    private static final Path DEB = BUILT.resolve("james-dnsbl_" + Checkout.VERSION + "_all.deb");
    private static final long MAX_SERVER_BYTES = 60_000_000;

    @TempDir
    static Path scratch;

    private static Path tarball;
    private static Path deb;

    @BeforeAll
    static void unpack() throws IOException {
        String name = "james-dnsbl-" + Checkout.VERSION;
        Path opt = Files.createDirectory(scratch.resolve("a folder with blanks"));
        Run.of("tar", "-xzf", BUILT.resolve(name + ".tar.gz").toString(), "-C", opt.toString())
                .orFail();
        tarball = opt.resolve(name);
        deb = scratch.resolve("deb");
        Run.of(Programs.find("dpkg-deb", "dpkg"), "--extract", DEB.toString(), deb.toString())
                .orFail();
    }

    @Test
    void theTarballRelaysAMessageOnItsOwnSample() {
        assertRelays(tarball.resolve("bin/dnsbl"), tarball.resolve("conf-samples/first"));
    }

    @Test
    void thePackageRelaysAMessageOnItsOwnSample() {
        assertRelays(deb.resolve("usr/bin/dnsbl"), deb.resolve("usr/share/doc/james-dnsbl/conf-samples/first"));
    }

    private static void assertRelays(Path launcher, Path sample) {
        try (MailLab lab = MailLab.standalone(sample).command(command(launcher)).start()) {
            Letter letter = Letter.of("hello").send(lab, Ports.newClientAddress(), MailLab.SENDER, "bob@one.example");

            assertThat(letter.awaitAt(lab.primary("127.0.0.1:2526"), "bob@one.example")
                            .endsWith(letter.bytes()))
                    .isTrue();
            assertThat(ProcessHandle.of(lab.pid()).orElseThrow().info().command())
                    .as("signals reach the JVM")
                    .get()
                    .asString()
                    .endsWith("java");
            assertThat(lab.stop())
                    .as("a status that the unit counts as success")
                    .isIn(0, 143);
        }
    }

    private static List<String> command(Path launcher) {
        return List.of(launcher.toString());
    }

    @Test
    void theServerIsSmallAndShipsNoMailboxProtocolOrBroker() throws IOException {
        try (Stream<Path> files = Files.walk(tarball)) {
            List<Path> jars =
                    files.filter(file -> file.toString().endsWith(".jar")).toList();

            assertThat(jars)
                    .extracting(jar -> jar.getFileName().toString())
                    .noneMatch(name -> name.matches(".*(imap|jmap|cassandra|activemq).*"));
            assertThat(jars.stream().mapToLong(jar -> jar.toFile().length()).sum())
                    .isBetween(1L, MAX_SERVER_BYTES);
        }
    }

    @Test
    void theManPageAndTheCompletionKnowEveryCommand() throws IOException {
        String help = Dnsbl.run("--help").orFail().out();
        List<String> commands = Pattern.compile("(?m)^  ([a-z]+)")
                .matcher(help.split("Commands:")[1])
                .results()
                .map(found -> found.group(1))
                .toList();
        String manual = Files.readString(tarball.resolve("man/man1/dnsbl.1"));
        String completion = Files.readString(deb.resolve("usr/share/bash-completion/completions/dnsbl"));

        assertThat(commands).contains("serve").allSatisfy(command -> {
            assertThat(manual).containsPattern("\\.TP\n\\\\fB" + command + "[ \\\\]");
            assertThat(completion).contains(command);
        });
        Run.of(List.of("bash", "-n"), completion).orFail();
        assertThat(deb.resolve("usr/share/man/man1/dnsbl.1.gz")).isNotEmptyFile();
    }

    @Test
    void thePackageRunsTheServiceAsAUserThatItMakes() {
        assertThat(deb.resolve("lib/systemd/system/dnsbl.service"))
                .content()
                .contains("User=dnsbl", "ExecStart=/usr/bin/dnsbl serve", "AmbientCapabilities=CAP_NET_BIND_SERVICE");
        assertThat(Run.of("dpkg-deb", "--info", DEB.toString(), "postinst")
                        .orFail()
                        .out())
                .containsPattern("adduser .*--system .* dnsbl");
        assertThat(Run.of("dpkg-deb", "--contents", DEB.toString()).orFail().lines())
                .allMatch(line -> line.contains(" root/root "));
    }
}
