package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Postfix;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** TLS and AUTH on the way out. One real Postfix is the primary, and the gateway that relays only for a login. */
class RelayTlsIT {
    private static final String MAIN_CF = """
            smtpd_tls_security_level = may
            smtpd_tls_cert_file = %1$s/good.crt
            smtpd_tls_key_file = %1$s/good.key
            smtpd_tls_received_header = yes
            smtpd_tls_auth_only = yes
            smtpd_sasl_auth_enable = yes
            smtpd_sasl_authenticated_header = yes
            smtpd_sasl_local_domain = postfix.example
            smtpd_relay_restrictions = permit_sasl_authenticated, reject_unauth_destination
            """;
    private static final String POLICY = """
            context main { };
            context may { env_to { may.example; }; relay NAMED; };
            context encrypt { env_to { encrypt.example; }; relay POSTFIX; relay_tls encrypt; };
            context verify { env_to { verify.example; }; relay NAMED; relay_tls verify "KEYS/good.crt"; };
            context name { env_to { name.example; }; relay POSTFIX; relay_tls verify "KEYS/good.crt"; };
            context chain { env_to { chain.example; }; relay NAMED; relay_tls verify "KEYS/other.crt"; };
            context system { env_to { system.example; }; relay NAMED; relay_tls verify; };
            context file { env_to { file.example; }; relay NAMED; relay_tls verify "KEYS/good.key"; };
            context clear { env_to { clear.example; }; relay ${primary:clear}; relay_tls encrypt; };
            """;

    @TempDir
    static Path keys;

    private static Postfix postfix;
    private static MailLab lab;

    @BeforeAll
    static void start() throws IOException {
        certificate("good");
        certificate("other");
        postfix = Postfix.start(
                List.of(
                        "@may.example",
                        "@encrypt.example",
                        "@verify.example",
                        "@name.example",
                        "@chain.example",
                        "@system.example",
                        "@file.example"),
                MAIN_CF.formatted(keys));
        account("backup", "s3cret pa55");
        String named = "mail.good.example:" + postfix.port();
        lab = MailLab.standalone()
                .policy(POLICY.replace("NAMED", named)
                        .replace("POSTFIX", postfix.address())
                        .replace("KEYS", keys.toString()))
                .file("gateway.password", "wrong\n")
                .setting("relay.networks", "127.0.0.0/8")
                .setting("outbound.gateway", named)
                .setting("outbound.tls", "encrypt")
                .setting("outbound.user", "backup")
                .setting("outbound.password_file", "gateway.password")
                .setting("queue.retry", "500ms")
                .setting("queue.retry_max", "2s");
        lab.dns().add("mail.good.example", "A", "127.0.0.1");
        lab.start();
    }

    private static void certificate(String name) {
        Run.of(
                        Programs.find("openssl", "openssl"),
                        "req",
                        "-x509",
                        "-newkey",
                        "ec",
                        "-pkeyopt",
                        "ec_paramgen_curve:P-256",
                        "-nodes",
                        "-subj",
                        "/CN=" + name,
                        "-addext",
                        "subjectAltName=DNS:mail." + name + ".example",
                        "-keyout",
                        keys.resolve(name + ".key").toString(),
                        "-out",
                        keys.resolve(name + ".crt").toString())
                .orFail();
    }

    /** Postfix reads these as its own user. */
    private static void account(String user, String password) throws IOException {
        Path database = keys.resolve("sasldb2");
        Run.of(
                        List.of(
                                Programs.find("saslpasswd2", "sasl2-bin"),
                                "-p",
                                "-c",
                                "-f",
                                database.toString(),
                                "-u",
                                "postfix.example",
                                user),
                        password)
                .orFail();
        postfix.confFile(
                "sasl/smtpd.conf",
                "pwcheck_method: auxprop\nauxprop_plugin: sasldb\nmech_list: PLAIN LOGIN\nsasldb_path: " + database
                        + "\n");
        for (Path path : List.of(keys, database)) {
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwxr-xr-x"));
        }
    }

    @AfterAll
    static void stop() {
        try (Postfix primary = postfix;
                MailLab server = lab) {
            assertThat(server.log() + primary.log()).doesNotContain("s3cret");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"may", "encrypt", "verify"})
    void mailGoesEncryptedWhereTheRuleIsMet(String customer) {
        String to = "bob@" + customer + ".example";

        lab.send(Messages.text("hello"), to);

        assertThat(postfix.await(to).text()).contains("using TLSv1.3");
    }

    @ParameterizedTest
    @CsvSource({
        "name, No subject alternative name",
        "chain, certification path",
        "system, certification path",
        "file, CA file",
        "clear, does not offer STARTTLS"
    })
    void mailWaitsAndNeverFallsBackWhereItIsNot(String customer, String reason) {
        String to = "bob@" + customer + ".example";

        lab.send(Messages.text("hello"), to);

        await().until(
                        () -> lab.cli("queue", "list", "--json", "--to", to)
                                .orFail()
                                .out(),
                        out -> out.contains(reason) && out.contains(" tls="));
        assertThat(postfix.received(to)).isEmpty();
        assertThat(lab.primary("clear").offers(to)).isZero();
    }

    @Test
    void aRefusedLoginWaitsUntilThePasswordIsMended() throws IOException {
        lab.send(Messages.text("hello"), "kim@far.example");
        lab.awaitLog("refused our login: 535");

        Files.writeString(lab.confFolder().resolve("gateway.password"), "\uFEFFs3cret pa55\r\n");

        assertThat(postfix.await("kim@far.example").text()).contains("Authenticated sender: backup", "using TLSv1.3");
    }
}
