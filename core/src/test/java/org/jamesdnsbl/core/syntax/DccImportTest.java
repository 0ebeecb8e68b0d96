package org.jamesdnsbl.core.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import org.jamesdnsbl.core.config.Conf;
import org.jamesdnsbl.core.config.ConfTestBase;
import org.jamesdnsbl.core.config.LoadedPolicy;
import org.junit.jupiter.api.Test;

class DccImportTest extends ConfTestBase {
    @Test
    void takesSendersByTheirCount() {
        conf.file("More", "many env_from included@x.example").file("dcc", """
                # ok env_from commented@x.example
                OK\tENV_FROM\t<Friend@X.example>  # and a remark
                option log-normal
                \tenv_from  postmaster
                ok2 env_from half@x.example
                    env_from half-too@x.example
                many ip 192.0.2.0/24
                    substitute mail_host bulk.example
                    substitute helo other.example
                    from header@x.example
                    env_to trap@a.example
                    env_from <>
                10  env_from counted@x.example
                include More
                """);
        assertThat(conf.canonical("context a { env_from { dcc_from { include \"dcc\"; }; }; };"))
                .isEqualTo(conf.canonical("""
                        context a { env_from {
                            friend@x.example white; postmaster@ white; bulk.example black; "<>" black;
                            included@x.example black;
                        }; };"""));
    }

    @Test
    void skipsRecipientsOutsideTheAncestorAndMalformedOnes() {
        conf.file("dcc", """
                many env_to trap@a.example
                many env_to stranger@b.example
                many env_to @@..
                ok   env_to open@a.example
                """);
        LoadedPolicy loaded = conf.load(Conf.MAIN + """
                context a {
                    context traps { env_to { dcc_to many { include "dcc"; }; }; };
                    env_to { a.example; };
                };""");
        assertThat(loaded.policy().context("a.traps").orElseThrow().recipients())
                .containsExactly("trap@a.example");
        assertThat(loaded.warnings())
                .satisfiesExactlyInAnyOrder(
                        warning -> assertThat(warning)
                                .startsWith("dcc:2:1: warning:")
                                .contains("stranger@b.example"),
                        warning -> assertThat(warning).startsWith("dcc:3:1: warning:"));
        assertThat(conf.load(Conf.print(loaded)).warnings()).isEmpty();
    }

    @Test
    void aCycleIsAnError() {
        conf.file("dcc", "include dcc");
        assertThat(conf.error("context a { env_from { dcc_from { include \"dcc\" } } }"))
                .startsWith("dcc:1:1:")
                .contains("dnsbl.conf -> dcc -> dcc");
    }
}
