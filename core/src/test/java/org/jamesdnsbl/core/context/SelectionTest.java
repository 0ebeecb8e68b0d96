package org.jamesdnsbl.core.context;

import static org.assertj.core.api.Assertions.assertThat;

import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.Conf;
import org.jamesdnsbl.core.config.ConfTestBase;
import org.jamesdnsbl.core.config.LoadedPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectionTest extends ConfTestBase {
    private static final String POLICY = Conf.MAIN + """
            context anywhere { env_to { info@; }; };
            context all {
                context one {
                    env_to { one.example; };
                    env_from black { ok.example unknown; ann@ok.example white; ask.example inherit; news@ white; };
                    context shop { env_to { bob+shop@one.example; }; };
                    context bob { env_to { bob@; }; env_from { ok.example black; }; };
                };
                context desk {
                    env_from { abuse@ deeper; };
                    context deeper { env_from white {}; };
                };
                context abuse { env_to { abuse@; }; env_from unknown {}; };
                env_to { one.example; };
                env_to { two.example; };
                env_from { ask.example white; pest.example white; abuse@ desk; };
                env_from { pest.example black; };
            };
            """;

    @ParameterizedTest
    @CsvSource(textBlock = """
            x@y.example,               u@nowhere.example,      main UNKNOWN
            <>,                        u@nowhere.example,      main BLACK
            x@y.example,               u@sub.one.example,      main UNKNOWN
            x@y.example,               info+a@nowhere.example, anywhere UNKNOWN
            x@y.example,               info@two.example,       all UNKNOWN
            x@y.example,               U@ONE.example,          all.one BLACK
            x@y.example,               bob+shop@one.example,   all.one.shop BLACK
            x@ok.example,              bob+else@one.example,   all.one.bob BLACK
            x@y.example,               bob@two.example,        all UNKNOWN
            x@pest.example,            abuse@one.example,      all.abuse UNKNOWN
            x@y.example,               abuse@nowhere.example,  main UNKNOWN
            x@ok.example,              u@one.example,          all.one UNKNOWN
            ann+tag@ok.example,        u@one.example,          all.one WHITE
            prvs=12ab=ann@ok.example,  u@one.example,          all.one WHITE
            news@y.example,            u@one.example,          all.one WHITE
            news@ok.example,           u@one.example,          all.one UNKNOWN
            x@ask.example,             u@one.example,          all.one WHITE
            x@pest.example,            u@two.example,          all BLACK
            abuse@y.example,           u@two.example,          all.desk UNKNOWN
            abuse@pest.example,        u@two.example,          all.desk BLACK
            abuse@ask.example,         u@one.example,          all.one WHITE
            """)
    void decides(String sender, String recipient, String expected) {
        assertThat(Conf.decide(conf.policy(POLICY), sender, recipient)).isEqualTo(expected);
    }

    @Test
    void citesTheLinesThatDecided() {
        Policy policy = conf.policy(POLICY);
        Selection inherited = policy.select(Address.of("x@ask.example"), Address.of("u@one.example"));
        assertThat(inherited.contextPosition()).hasToString("dnsbl.conf:5:18");
        assertThat(inherited.senderPosition()).hasToString("dnsbl.conf:17:16");
        assertThat(policy.select(Address.of("x@y.example"), Address.of("u@two.example"))
                        .senderPosition())
                .isNull();
    }

    @Test
    void keysWithOneHashCodeStayApart() {
        assertThat("an@x.example".hashCode()).isEqualTo("c0@x.example".hashCode());
        Policy policy =
                conf.policy(Conf.MAIN + "context a { env_to { an@x.example; }; env_from { an@x.example black; }; };");
        assertThat(Conf.decide(policy, "c0@x.example", "an@x.example")).isEqualTo("a UNKNOWN");
        assertThat(Conf.decide(policy, "an@x.example", "c0@x.example")).isEqualTo("main UNKNOWN");
    }

    @Test
    void aChildMustLieWithinTheNearestAncestorThatHasRecipients() {
        assertThat(
                        conf.error(
                                "context a { env_to { a.example } context b { env_to {} context c {\nenv_to { u@b.example }}}}"))
                .startsWith("dnsbl.conf:2:10: found \"u@b.example\"");
        assertThat(conf.error("context a { env_to { u@a.example } context b { env_to { a.example } } }"))
                .contains("within the env_to");
    }

    @Test
    void aUserEntryPassesThroughAnAncestorOfUserEntries() {
        Policy policy = conf.policy("""
                context a { env_to { a.example; info@; };
                    context b { env_to { info@; sales@; };
                        context c { env_to { sales@; }; }; }; };""");
        assertThat(policy.context("a.b").orElseThrow().recipients())
                .containsExactly("info@a.example", "info@", "sales@a.example");
        assertThat(policy.context("A.B.C").orElseThrow().recipients()).containsExactly("sales@a.example");
    }

    @Test
    void ofUnrelatedClaimsTheLaterWinsWithAWarning() {
        LoadedPolicy loaded = conf.load(Conf.MAIN + """
                context a { context deep { env_to { x.example; }; }; env_to { x.example; }; };
                context b { env_to { x.example; }; };""");
        assertThat(Conf.decide(loaded.policy(), "<>", "u@x.example")).isEqualTo("b UNKNOWN");
        assertThat(loaded.warnings())
                .singleElement()
                .asString()
                .startsWith("dnsbl.conf:3:")
                .contains("a.deep");
    }
}
