package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jamesdnsbl.harness.JamesInstallation;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each jar in the James that it is not for, and the standalone server on the Java that James 3.9 needs. */
class James39StartUpIT {
    @Test
    void theJarFor38Stops39AndNamesTheRightOne() {
        assertStopsAndAsksFor("james39", James39.pipeline(James39.installation().withExtension(ExtensionJar.FILE)));
    }

    @Test
    void theJarFor39Stops38AndNamesTheRightOne() {
        JamesInstallation james = JamesInstallation.fromSystemProperties().withExtension(ExtensionJar.FOR_JAMES_39);

        assertStopsAndAsksFor("extension", MailLab.stockJames(Checkout.sample("james-hooks"), james));
    }

    private static void assertStopsAndAsksFor(String jar, MailLab wrong) {
        try (wrong) {
            Run start = wrong.failToStart();

            assertThat(start.status()).isNotZero();
            assertThat(start.err()).contains("with james-dnsbl-" + jar + "-" + Checkout.VERSION + ".jar");
        }
    }

    @Test
    void bothJarsHoldTheSameClasses() throws IOException {
        assertThat(ExtensionJar.classesIn(ExtensionJar.FOR_JAMES_39))
                .isEqualTo(ExtensionJar.classesIn(ExtensionJar.FILE));
    }

    @Test
    void theStandaloneServerGivesNoWarning(@TempDir Path folder) throws IOException {
        List<String> launcher = List.of(
                "env",
                "JAVA_HOME=" + James39.javaHome(),
                Packages.unpackTarball(folder).resolve("bin/dnsbl").toString());
        try (MailLab lab = MailLab.standalone(Checkout.sample("first"))
                        .command(launcher)
                        .start();
                MailClient client = lab.client().startTls()) {
            client.send(MailLab.SENDER, Messages.text("hello"), "bob@one.example");
            lab.primary("127.0.0.1:2526").await("bob@one.example");

            assertThat(ProcessHandle.of(lab.pid())
                            .orElseThrow()
                            .info()
                            .command()
                            .orElseThrow())
                    .startsWith(James39.javaHome().toFile().getCanonicalPath());
            assertThat(lab.log()).doesNotContainIgnoringCase("warn");
            assertThat(lab.cli("queue", "list").orFail().err()).doesNotContainIgnoringCase("warn");
        }
    }
}
