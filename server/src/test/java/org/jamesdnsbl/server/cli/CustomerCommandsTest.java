package org.jamesdnsbl.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.DnsServer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code customer}, {@code import} and what {@code check} says of their results. */
class CustomerCommandsTest {
    private static final String MAIN = "context main { env_from { \"<>\" black; }; };\n";

    @TempDir
    Path folder;

    private Path conf;
    private String said;

    @BeforeEach
    void start() throws IOException {
        conf = folder.resolve("conf");
        write("conf/dnsbl.conf", MAIN + """
                context old { env_to { old.example; .old.example; }; relay mail.old.example; };
                include "customers/*.conf";
                """);
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), text);
    }

    private int dnsbl(String words) {
        StringWriter text = new StringWriter();
        List<String> places = List.of("--conf-dir", conf.toString(), "--data-dir", folder + "/data");
        int status = Main.run(
                Stream.concat(Stream.of(words.split(" ")), places.stream()).toList(),
                new PrintWriter(text, true),
                new PrintWriter(text, true));
        said = text.toString();
        return status;
    }

    @Test
    void addsListsAndRemovesBesideABrokenFile() throws IOException {
        write("conf/customers/broken.conf", "junk");
        assertThat(dnsbl("customer add Shop --domain B\u00FCcher.example *.shop.example --primary [::1]:26,m.example"))
                .isZero();
        assertThat(dnsbl("customer list --json")).isZero();
        assertThat(said)
                .contains("{\"name\":\"shop\",\"domains\":[\"xn--bcher-kva.example\",\".shop.example\"],"
                        + "\"primaries\":[\"[::1]:26\",\"m.example:25\"],\"waiting\":0,");
        assertThat(dnsbl("check")).isOne();
        assertThat(dnsbl("customer remove broken")).isZero();
        assertThat(dnsbl("check --strict")).isZero();
        assertThat(dnsbl("customer add shop --domain other.example --primary m.example"))
                .isOne();
        assertThat(dnsbl("customer remove shop")).isZero();
        assertThat(dnsbl("customer remove shop")).isOne();
        assertThat(folder.resolve("data")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            new --domain OLD.example          | 1 | is routed by old at dnsbl.conf:2
            new --domain a.example,x.old.example | 1 | is routed by old
            new --domain .x.old.example       | 1 | is routed by old
            old --domain a.example            | 1 | a second context
            ../new --domain a.example         | 2 | such as new
            new --domain a.example;};         | 2 | a domain such as
            new --domain ru                   | 2 | a domain such as
            new --domain 192.0.2.1            | 2 | a domain such as
            """)
    void aRefusedCustomerLeavesNothingBehind(String words, int status, String why) {
        assertThat(dnsbl("customer add " + words + " --primary m.example")).isEqualTo(status);
        assertThat(said).contains(why);
        assertThat(conf.resolve("customers")).doesNotExist();
    }

    @Test
    void changesNothingThatTheConfigurationWouldNotFollow() throws IOException {
        write("conf/dnsbl.conf", MAIN);
        assertThat(dnsbl("customer add a --domain a.example --primary m.example"))
                .isOne();
        assertThat(said).contains("add the line: include \"customers/*.conf\";");

        write("conf/dnsbl.conf", MAIN + "include \"customers/a.conf\";");
        write("conf/customers/a.conf", "context a {};");
        assertThat(dnsbl("customer remove a")).isOne();
        assertThat(conf.resolve("customers/a.conf")).exists();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            smtp.listen = 25                       | as in 0.0.0.0:25
            smtp.listen = none                     | found nothing
            smtp.listen = 0.0.0.0:25, 127.0.0.1:25 | takes already
            admin.listen = 127.0.0.1:2525          | takes already
            tls.certificate = gone.pem             | no such file
            tls.certificate = dnsbl.conf           | found no certificate
            tls.key = key.pem                      | set both or neither
            """)
    void checkRefusesTheSettingsThatServeWould(String line, String why) throws IOException {
        write("conf/server.properties", line);
        assertThat(dnsbl("check")).isOne();
        assertThat(said).contains(why);
    }

    @Test
    void importCarriesListsAndSettingsOverAndNamesTheRest() throws IOException {
        write("postfix/access", "mail.pest.example REJECT\n192.0.2 OK\n198.51.100.1 HOLD\n");
        write("postfix/main.cf", """
                myhostname = mx2.example.net
                key = secret
                relay_domains = a.example
                parent_domain_matches_subdomains =
                relayhost = [mail.$mydomain]:submission
                mynetworks = 127.0.0.0/8 [::ffff:127.0.0.0]/104 [::1]/128
                maximal_queue_lifetime = 2w
                message_size_limit = 0
                relay_recipient_maps = mysql:/etc/postfix/people.cf
                smtpd_restriction_classes = lists
                lists = permit_dnswl_client wl.test=127.0.[0..255].[2..3],
                  # a comment within
                  reject_rbl_client ${key}.bl.test=127.0.0.[2..3;9], warn_if_reject reject_rbl_client eager.test
                smtpd_client_restrictions = hash:/etc/postfix/access, lists, reject_rhsbl_sender $key.names.test,
                  reject_unknown_client_hostname
                postscreen_dnsbl_action = enforce
                postscreen_dnsbl_threshold = 2
                postscreen_dnsbl_sites = sure.test*2 weak.test
                smtpd_milters = inet:127.0.0.1:11332
                """);
        assertThat(dnsbl("import postfix " + folder.resolve("postfix"))).isOne();
        assertThat(said).contains("overwrites nothing");
        assertThat(conf.resolve("server.properties")).doesNotExist();

        conf = folder.resolve("new");
        assertThat(dnsbl("import postfix " + folder.resolve("postfix"))).isZero();
        assertThat(said)
                .contains("smtpd_milters", "reject_rhsbl_sender", "mysql", "message_size_limit", "weights")
                .contains("access:1 mail.pest.example", "access:3 198.51.100.1")
                .doesNotContain("secret", "relay_domains", "ffff");
        assertThat(conf.resolve("server.properties"))
                .content()
                .contains("hostname = mx2.example.net", "queue.lifetime = 14d", "relay.networks = 127.0.0.0/8, ::1");
        assertThat(dnsbl("check --strict")).isZero();
        assertThat(said)
                .contains("dnsbl_list sure-test weak-test/warn wl-test&2/accept"
                        + " bl-test=127.0.0.2,127.0.0.3,127.0.0.9 eager-test/warn;")
                .contains("secret.bl.test", "require_rdns yes;", "192.0.2.0/24 accept;", "relay mail.example.net:587;")
                .doesNotContain("recipients");
    }

    @ParameterizedTest
    @CsvSource({
        "permit_mynetworks reject, true",
        "permit_auth_destination reject, false",
        "reject_unauth_destination permit_mynetworks, false"
    })
    void importLetsMyNetworksRelayOnlyIfPostfixDid(String restrictions, boolean relays) throws IOException {
        write("postfix/main.cf", "mynetworks = 192.0.2.0/24\nsmtpd_relay_restrictions = " + restrictions);
        conf = folder.resolve("new");
        assertThat(dnsbl("import postfix " + folder.resolve("postfix"))).isZero();
        assertThat(Files.readString(conf.resolve("server.properties")).contains("relay.networks"))
                .isEqualTo(relays);
    }

    @Test
    void importFindsAPrimaryByMxOnlyWhenGivenAResolver() throws IOException {
        write("postfix/main.cf", "myhostname = mx2.example.net\nrelay_domains = a.example\n");
        conf = folder.resolve("without");
        assertThat(dnsbl("import postfix " + folder.resolve("postfix"))).isZero();
        assertThat(said).contains("with 0 customers", "a.example: has no route", "--dns");

        conf = folder.resolve("with");
        try (DnsServer dns = DnsServer.start()) {
            dns.add(
                    "a.example",
                    "MX",
                    "10 mail.a.example.",
                    "20 aaa.example.net.",
                    "20 mx2.example.net.",
                    "30 last.example.");
            assertThat(dnsbl("import postfix " + folder.resolve("postfix") + " --dns " + dns.address()))
                    .isZero();
        }
        assertThat(conf.resolve("customers/a-example.conf")).content().contains("relay mail.a.example:25;");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            relay_domains a.example        | expected name = value
            relay_domains = $relay_domains | never ends
            relay_domains = ${a            | not closed
            """)
    void importNamesTheLineOfAFaultyMainCf(String line, String why) throws IOException {
        write("postfix/main.cf", "\n" + line);
        conf = folder.resolve("new");
        assertThat(dnsbl("import postfix " + folder.resolve("postfix"))).isOne();
        assertThat(said).contains("main.cf:2:", why);
        assertThat(conf).doesNotExist();
    }
}
