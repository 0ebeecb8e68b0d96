package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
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
                    .add("mx2.example.net", "A", "192.0.2.25")
                    .list("127.0.0.2", "bl.test");
            lab.setting("smtp.proxy_networks", "127.0.0.1");
            lab.policy("""
                    context main { env_from unknown { "<>" black; }; };
                    context one { env_to { one.example; }; relay HOST; verify HOST; dnsbl bl bl.test; dnsbl_list bl; };
                    """.replace("HOST", postfix.address())).prepare();
            assertThat(lab.cli("doctor").orFail().out().strip()).hasLineCount(2);
            assertThat(lab.cli("doctor", "--all").orFail().out())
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
                .setting("rspamd.address", "127.0.0.1:" + Ports.free())
                .setting("state.redis", "redis://:hunter2@127.0.0.1:" + Ports.free())
                .policy(customer("down", "rbl_domains \"secretkey.world.test : picky.test : dead.test : empty.test\";")
                        + customer("rude", "content on { spamassassin 5; rspamd 9; };")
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
                        " spamd at",
                        "Rspamd at",
                        "loopback only",
                        "mx2.example.net has no address",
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
    void ourMxMustRankBelowAnother() {
        lab.dns()
                .add("first.example", "MX", "5 mx2.example.net", "10 mail.first.example")
                .add("level.example", "MX", "10 a.level.example", "10 mx2.example.net")
                .add("last.example", "MX", "10 mail.last.example", "20 mx2.example.net", "20 other.example");
        lab.policy(customer("first", "") + customer("level", "") + customer("last", ""))
                .prepare();

        assertThat(lab.cli("doctor").lines())
                .filteredOn(line -> line.contains("ranks above"))
                .satisfiesExactly(
                        line -> assertThat(line).contains("first.example"),
                        line -> assertThat(line).contains("level.example"));
    }

    @Test
    void aPortIsTakenOnlyByAnotherProgram() {
        lab.policy(customer("one", "")).start();
        assertThat(lab.cli("doctor", "--all").orFail().out()).contains("the server runs");

        lab.setting("smtp.listen", lab.primary("one").address()).prepare();
        Run doctor = lab.cli("doctor");
        assertThat(doctor.status()).isEqualTo(1);
        assertThat(doctor.out()).contains("is taken by another program");
    }

    @Test
    void aPrimaryThatIsDownIsOneFaultForAllItsDomains() {
        lab.primary("down").stop();
        lab.policy(
                        "context a { env_to { a.example; b.example; c.example; d.example; .e.example; }; relay ${primary:down}; };")
                .prepare();

        assertThat(lab.cli("doctor").lines())
                .filteredOn(line -> line.startsWith("fault "))
                .singleElement()
                .asString()
                .contains("and 2 more is unreachable");
    }

    @Test
    void spfAtAPrimaryAndTheRecordsOfSrsDomains() {
        for (String primary : List.of("strict", "good")) {
            lab.primary(primary).reply("dnsbl-doctor@example.com", "550 5.7.23 Message rejected due to: SPF fail");
        }
        lab.dns()
                .add("mx2.example.net", "A", "192.0.2.25")
                .add("good.example.net", "MX", "10 mx2.example.net")
                .add("good.example.net", "TXT", "v=spf1 mx -all")
                .add("bad.example.net", "TXT", "v=spf1 ip4:192.0.2.1 -all");
        lab.policy(customer("strict", "")
                        + customer("good", "spf mark; srs good.example.net;")
                        + customer("bad", "spf mark; srs bad.example.net;"))
                .prepare();

        assertThat(lab.cli("doctor").out())
                .contains(
                        "of strict.example seems to apply SPF to us",
                        "MX records of the SRS domain bad.example.net do not name",
                        "SPF of the SRS domain bad.example.net gives fail for 192.0.2.25")
                .doesNotContain("of good.example seems", "good.example.net");
    }

    @Test
    void anAutowhiteFileThatTheServiceCannotWrite(@TempDir Path elsewhere) {
        lab.policy(customer("one", "autowhite 30 \"" + elsewhere.resolve("white") + "\";")
                        + customer("two", "autowhite 30 \"two.white\";"))
                .prepare();

        assertThat(lab.cli("doctor").out())
                .contains("ReadWritePaths=" + elsewhere)
                .doesNotContain("two.white");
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
                        "A spammer writes in Ann's name",
                        "the queue has drained");
        assertThat(demo.err()).isEmpty();
    }
}
