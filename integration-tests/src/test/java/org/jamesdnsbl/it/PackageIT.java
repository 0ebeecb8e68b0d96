package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tarball and the Debian package, unpacked outside the checkout. */
class PackageIT {
    private static final String DEBIAN_DOCS = "usr/share/doc/james-dnsbl";
    private static final long MAX_SERVER_BYTES = 75_000_000;

    @TempDir
    static Path scratch;

    private static Path tarball;
    private static Path deb;

    @BeforeAll
    static void unpack() throws IOException {
        tarball = Packages.unpackTarball(Files.createDirectory(scratch.resolve("a folder with blanks")));
        deb = scratch.resolve("deb");
        Run.of(Programs.find("dpkg-deb", "dpkg"), "--extract", Packages.DEB.toString(), deb.toString())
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
        assertThat(Run.of("dpkg-deb", "--info", Packages.DEB.toString(), "postinst")
                        .orFail()
                        .out())
                .containsPattern("adduser .*--system .* dnsbl");
        assertThat(Run.of("dpkg-deb", "--contents", Packages.DEB.toString())
                        .orFail()
                        .lines())
                .allMatch(line -> line.contains(" root/root "));
    }

    @Test
    void noLinkInEitherCopyOfTheManualIsDead() throws IOException {
        for (Path top : List.of(tarball, deb.resolve(DEBIAN_DOCS))) {
            assertThat(ManualLinks.dead(top)).isEmpty();
            assertThat(top.resolve("docs/running.md"))
                    .content()
                    .contains("(../conf-samples/pipeline/mailetcontainer.xml)");
            assertThat(top.resolve("conf-samples/pipeline/mailetcontainer.xml"))
                    .hasSameTextualContentAs(Checkout.ROOT.resolve("server/src/main/resources/mailetcontainer.xml"));
        }
    }

    @Test
    void theBillOfMaterialsAndTheLicencesNameEveryLibrary() throws IOException {
        List<String> jars = Stream.of(tarball.resolve("lib").toFile().list())
                .filter(name -> !name.startsWith("james-dnsbl-"))
                .toList();
        for (Path top : List.of(tarball, deb.resolve(DEBIAN_DOCS))) {
            List<String> libraries = libraries(top);

            assertThat(libraries).hasSameSizeAs(jars);
            assertThat(jars).allMatch(jar -> libraries.stream().anyMatch(jar::startsWith));
        }
    }

    @Test
    void eachExtensionJarHasABillAndLicencesToo() throws IOException {
        for (Path jar : List.of(ExtensionJar.FILE, ExtensionJar.FOR_JAMES_39)) {
            try (FileSystem zip = FileSystems.newFileSystem(jar)) {
                assertThat(libraries(zip.getPath("META-INF/james-dnsbl")))
                        .anyMatch(name -> name.startsWith("pdfbox-"))
                        .noneMatch(name -> name.startsWith("netty-"));
            }
        }
    }

    /** Each {@code NAME-VERSION} in a folder's bill, after checking that the licences name it too. */
    private static List<String> libraries(Path folder) throws IOException {
        JsonNode bill = JamesRepository.parse(Files.readString(folder.resolve("bom.cdx.json")));
        String licences = Files.readString(folder.resolve("THIRD-PARTY.txt"));
        List<String> names = bill.get("components")
                .valueStream()
                .filter(library -> !library.get("group").asText().equals("org.jamesdnsbl"))
                .map(library -> library.get("name").asText() + ":"
                        + library.get("version").asText())
                .toList();

        assertThat(bill.get("bomFormat").asText()).isEqualTo("CycloneDX");
        assertThat(licences).contains(names).contains("TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION");
        return names.stream().map(name -> name.replace(':', '-')).toList();
    }

    @Test
    void noLibraryIsOneThatJamesPinsWithAPublishedFlaw() {
        assertThat(tarball.resolve("lib").toFile().list())
                .noneMatch(name -> name.matches("jetty-.*-9\\..*"))
                .doesNotContain(
                        "commons-text-1.9.jar",
                        "commons-configuration2-2.8.0.jar",
                        "commons-beanutils-1.9.4.jar",
                        "commons-lang3-3.12.0.jar",
                        "commons-io-2.11.0.jar",
                        "javax.mail-1.6.2.jar");
    }

    /** The JVM prints its options, and runs nothing. */
    @ParameterizedTest
    @CsvSource({
        "serve, true",
        "--conf-dir D serve, true",
        "--data-dir=D -d 2, true",
        "-t30, true",
        "check, false",
        "--conf-dir serve check, false",
        "-d 2 -c, false",
        "user add serve, false"
    })
    void onlyTheServerGetsTheOptimisingCompilerAndNothingAFixedAddress(String words, boolean serves) {
        List<String> command = new ArrayList<>(List.of(
                "env",
                "JAVA_OPTS=-XX:+PrintCommandLineFlags --dry-run",
                tarball.resolve("bin/dnsbl").toString()));
        command.addAll(List.of(words.split(" ")));
        String options = Run.of(command, "").orFail().out();

        assertThat(options.contains("TieredStopAtLevel=1")).isEqualTo(!serves);
        assertThat(options).doesNotContain("ArchiveRelocationMode");
    }
}
