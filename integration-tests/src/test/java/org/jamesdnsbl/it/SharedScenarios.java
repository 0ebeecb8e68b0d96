package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scenarios that must give the same verdict in every form of the product. A subclass brings the forms. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SharedScenarios {
    private static final String POLICY = """
            context top {
                dnsbl block bl.example "listed";
                dnswl trusted wl.example 2;
                dnsbl_list block;
                dnswl_list trusted;
                white_regex "^alerts-.*@";
                env_from { black.example black; white.example white; };
                content on { uribl uribl.example "a listed link"; html_limit on 1 "odd tags"; };
                context plain {
                    env_to { plain.example; };
                    relay ${primary:mx};
                    verify ${primary:mx};
                    recipients_reject_except { abuse@plain.example; };
                    env_from { bank.example vip; };
                    context vip { dnsbl_list; };
                };
                context watch { env_to { watch.example; }; relay ${primary:mx}; mode observe; };
                context names {
                    env_to { names.example; };
                    relay ${primary:mx};
                    require_rdns yes;
                    generic "^dsl-" "generic name";
                };
                context proof {
                    env_to { proof.example; };
                    relay ${primary:mx};
                    recipients { bob@proof.example; };
                    client_list { 127.4.0.0/16 reject; };
                    spf reject;
                    dmarc reject;
                    white_needs_proof yes;
                    env_from { vouching.example white; denying.example white; mute.example white; };
                };
                context closed { env_to { closed.example; }; env_from black {}; };
            };
            """;

    record Verdict(String context, String outcome, String reason) {
        static Verdict logged(String line) {
            return new Verdict(field(line, "context"), field(line, "outcome"), field(line, "reason"));
        }

        private static String field(String line, String key) {
            return line.split(" " + key + "=")[1].split(" ")[0];
        }

        char replyClass() {
            return Map.of("reject", '5', "defer", '4').getOrDefault(outcome, '2');
        }
    }

    abstract List<MailLab> labs();

    abstract void assertMessage(String client, String sender, String recipient, String body, Verdict expected);

    void assertEnvelope(String client, String sender, String recipient, Verdict expected) {
        assertMessage(client, sender, recipient, "hello", expected);
    }

    @BeforeAll
    void startAll() {
        labs().parallelStream().forEach(lab -> {
            lab.primary("mx").reply("gone@plain.example", "550 5.1.1 unknown");
            lab.dns().list("pills-example.com", "uribl.example");
            lab.dns()
                    .add("vouching.example", "TXT", "v=spf1 ip4:127.0.0.0/8 -all")
                    .add("denying.example", "TXT", "v=spf1 -all")
                    .fail("mute.example")
                    .add("_dmarc.example.org", "TXT", "v=DMARC1; p=reject")
                    .add("example.org", "TXT", "v=spf1 ip4:127.0.0.0/8 -all");
            lab.policy(POLICY).start();
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            clean    | ann@example.org        | bob@plain.example   | top.plain     | accept  | ok
            clean    | ''                     | bob@plain.example   | top.plain     | accept  | ok
            listed   | ann@example.org        | bob@plain.example   | top.plain     | reject  | listed
            listed   | ann@example.org        | abuse@plain.example | top.plain     | accept  | list_warning
            listed   | ann@example.org        | bob@watch.example   | top.watch     | observe | listed
            listed   | ann@white.example      | bob@plain.example   | top.plain     | accept  | sender_white
            listed   | alerts-1@example.org   | bob@plain.example   | top.plain     | accept  | white_regex
            listed   | ann@bank.example       | bob@plain.example   | top.plain.vip | accept  | ok
            trusted  | ann@example.org        | bob@names.example   | top.names     | accept  | list_accept
            servfail | ann@example.org        | bob@plain.example   | top.plain     | accept  | ok
            clean    | prvs=1=x@black.example | bob@plain.example   | top.plain     | reject  | sender_black
            clean    | ann@closed.example     | bob@plain.example   | top.plain     | reject  | no_reply
            clean    | ann@example.org        | gone@plain.example  | top.plain     | reject  | unknown_user
            clean    | ann@example.org        | bob@names.example   | top.names     | reject  | no_rdns
            dsl      | ann@example.org        | bob@names.example   | top.names     | reject  | generic_name
            servfail | ann@example.org        | bob@names.example   | top.names     | defer   | rdns_unknown
            unsure   | ann@example.org        | bob@plain.example   | top.plain     | defer   | dns_in_doubt
            clean    | ann@white.example      | eve@proof.example   | top.proof     | reject  | no_mailbox
            unwanted | ann@example.org        | bob@proof.example   | top.proof     | reject  | listed
            clean    | ann@example.org        | bob@proof.example   | top.proof     | accept  | ok
            listed   | ann@vouching.example   | bob@proof.example   | top.proof     | accept  | sender_white
            clean    | ann@denying.example    | bob@proof.example   | top.proof     | reject  | spf_fail
            listed   | ann@mute.example       | bob@proof.example   | top.proof     | defer   | dns_in_doubt
            """)
    void anEnvelope(String kind, String sender, String recipient, String context, String outcome, String reason) {
        assertEnvelope(client(kind), sender, recipient, new Verdict(context, outcome, reason));
    }

    /** There is no message for explain to see. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://pills-example.com/ | ann@example.org   | bob@plain.example | top.plain | reject  | uribl
            <p><qq><zz>                | ann@example.org   | bob@plain.example | top.plain | reject  | html_limit
            https://pills-example.com/ | ann@example.org   | bob@watch.example | top.watch | observe | uribl
            https://pills-example.com/ | ann@white.example | bob@plain.example | top.plain | accept  | sender_white
            hello                      | ann@other.example | bob@proof.example | top.proof | reject  | dmarc_fail
            """)
    void aMessage(String body, String sender, String recipient, String context, String outcome, String reason) {
        assertMessage(client("clean"), sender, recipient, body, new Verdict(context, outcome, reason));
    }

    private String client(String kind) {
        String client = kind.equals("unwanted") ? "127.4.0.1" : Ports.newClientAddress();
        for (DnsServer dns : labs().stream().map(MailLab::dns).toList()) {
            switch (kind) {
                case "listed" -> dns.list(client, "bl.example");
                case "trusted" -> dns.list(dns.list(client, "bl.example"), "wl.example", "127.0.5.3");
                case "unsure" -> dns.fail(DnsServer.nameIn("wl.example", dns.list(client, "bl.example")));
                case "dsl" -> dns.name(client, "dsl-7.example.org");
                case "servfail" ->
                    dns.fail(DnsServer.nameIn("bl.example", client)).fail(DnsServer.nameIn("in-addr.arpa", client));
                default -> assertThat(kind).isIn("clean", "unwanted");
            }
        }
        return client;
    }

    /** @param awaitDelivery waits until accepted mail has come through */
    static void byPipeline(
            MailLab lab,
            String source,
            String sender,
            String recipient,
            Letter letter,
            Verdict expected,
            Runnable awaitDelivery) {
        letter.send(lab, source, sender, recipient);
        assertLogged(lab, "pipeline", source, expected);
        switch (expected.replyClass()) {
            case '2' -> awaitDelivery.run();
            case '5' -> new JamesRepository(lab, "refused").awaitExactly(letter, recipient);
            default ->
                Patience.await()
                        .until(() ->
                                lab.webAdmin().get("/mailQueues/spool/mails").contains(recipient));
        }
    }

    /** A verdict on content follows the line for RCPT, so the last line counts. */
    static void assertLogged(MailLab lab, String way, String source, Verdict expected) {
        Patience.await()
                .untilAsserted(() -> assertThat(lab.logLines("decision", "client=" + source + " "))
                        .as(way)
                        .map(Verdict::logged)
                        .last()
                        .isEqualTo(expected));
    }
}
