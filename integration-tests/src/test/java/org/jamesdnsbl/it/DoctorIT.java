package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Postfix;
import org.jamesdnsbl.harness.Primary;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorIT {
    @AutoClose
    private final MailLab lab = MailLab.standalone().setting("verify.timeout", "2s");

    private static String customer(String name, String more) {
        return "context %s { env_to { %s.example; }; relay ${primary:%s}; %s };\n".formatted(name, name, name, more);
    }

    @Test
    void aSoundSetUpHasNoFinding() {
        try (Postfix postfix = Postfix.start("postmaster@one.example")) {
            lab.dns()
                    .add("one.example", "MX", "10 mail.one.example", "20 mx2.example.net")
                    .list("127.0.0.2", "bl.test");
            lab.policy("""
                    context main { env_from unknown { "<>" black; }; };
                    context one { env_to { one.example; }; relay HOST; verify HOST; dnsbl bl bl.test; dnsbl_list bl; };
                    """.replace("HOST", postfix.address())).prepare();
            assertThat(lab.cli("doctor").orFail().out())
                    .contains("the list bl answers as it should", "takes its mail from us", "faults: 0, warnings: 0");
        }
    }

    @Test
    void everyFindingHasARemedy(@TempDir Path folder) {
        Path certificate = folder.resolve("soon.pem");
        Path key = folder.resolve("soon.key");
        Run.of(
                        Programs.find("openssl", "openssl"),
                        "req",
                        "-x509",
                        "-nodes",
                        "-newkey",
                        "rsa:2048",
                        "-days",
                        "3",
                        "-subj",
                        "/CN=mx2.example.net",
                        "-keyout",
                        key.toString(),
                        "-out",
                        certificate.toString())
                .orFail();
        Run.of("chmod", "644", key.toString()).orFail();
        lab.dns()
                .add("*.world.test", "A", "127.0.0.2")
                .add("*.picky.test", "A", "127.255.255.254")
                .fail("*.dead.test");
        lab.primary("down").stop();
        lab.primary("rude").reply(Primary.CONNECT, "554 5.7.1 go away");
        lab.setting("tls.certificate", certificate.toString())
                .setting("tls.key", key.toString())
                .setting("spamd.address", "127.0.0.1:" + Ports.free())
                .setting("state.redis", "redis://:hunter2@127.0.0.1:" + Ports.free())
                .policy(customer("down", "rbl_domains \"secretkey.world.test : picky.test : dead.test : empty.test\";")
                        + customer("rude", "content on { spamassassin 5; };")
                        + customer("open", ""))
                .prepare();

        Run doctor = lab.cli("doctor");
        assertThat(doctor.status()).isEqualTo(1);
        assertThat(doctor.out())
                .contains(
                        "world.test lists the world",
                        "picky.test refuses our queries",
                        "dead.test does not answer",
                        "empty.test has no test entry",
                        "of down.example is unreachable",
                        "of rude.example refuses us",
                        "of open.example accepts every address",
                        "open.example. IN MX 20 mx2.example.net.",
                        "spamd at",
                        "Redis cannot be used",
                        "expires soon",
                        "chmod o-r")
                .doesNotContain("secretkey", "hunter2");
        assertThat(doctor.lines().stream().filter(line -> line.contains("remedy: ")))
                .hasSameSizeAs(doctor.lines().stream()
                        .filter(line -> line.matches("(warning|fault) .*"))
                        .toList());
    }

    @Test
    void theDemoPlaysAllItsScenes() {
        Run demo = Dnsbl.run("demo").orFail();
        assertThat(demo.out())
                .contains(
                        "a hit in the list spam",
                        "no such user",
                        "link to example.net",
                        "as a correspondent",
                        "the queue has drained");
        assertThat(demo.err()).isEmpty();
    }
}
