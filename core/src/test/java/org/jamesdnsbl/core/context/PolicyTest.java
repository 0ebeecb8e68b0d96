package org.jamesdnsbl.core.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.ratelimit.RateLimit.NONE;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.config.Conf;
import org.jamesdnsbl.core.config.ConfTestBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyTest extends ConfTestBase {
    @ParameterizedTest
    @CsvSource(textBlock = """
            u@one.example,             '[one:25, spare:26]'
            abuse@one.example,         '[one:25, spare:26]'
            boss+x@one.example,        [boss:25]
            info@one.example,          '[one:25, spare:26]'
            u@two.example,             [all:25]
            u@sub.one.example,         none
            info@elsewhere.example,    none
            u@filtered.example,        none
            u%evil.example@one.example, none
            evil!u@one.example,        none
            '"u@evil"@one.example',    none
            one.example,               none
            """)
    void routes(String recipient, String primaries) {
        Policy policy = conf.policy("""
                context first { relay first; env_to { info@; };  };
                context all {
                    context one {
                        env_to { one.example; }; relay one spare:26;
                        context boss { env_to { boss@one.example; boss@; info@; }; relay boss; };
                    };
                    context abuse { env_to { abuse@; }; relay abuse; };
                    env_to { one.example; two.example; }; relay all;
                };
                context parent { relay parent; context child { env_to { filtered.example; }; }; };""");
        assertThat(policy.route(Address.of(recipient))
                        .map(route -> route.primaries().toString())
                        .orElse("none"))
                .isEqualTo(primaries);
    }

    @Test
    void verifyIsTheNearestThatCoversTheRecipient() {
        Policy policy = conf.policy("""
                context all {
                    env_to { one.example; two.example; }; verify all;
                    env_from { ann@ one; };
                    context one {
                        env_to { one.example; }; verify one:26;
                        context strict { env_to { s@; }; verify_unreachable defer; };
                    };
                };""");
        BiFunction<String, String, String> rule = (context, recipient) -> policy.verifyRule(
                        policy.context(context).orElseThrow(), Address.of(recipient))
                .map(found -> found.host() + " " + found.deferWhenUnreachable())
                .orElse("none");
        assertThat(rule.apply("all.one", "u@one.example")).isEqualTo("one:26 false");
        assertThat(rule.apply("all.one.strict", "s@one.example")).isEqualTo("one:26 true");
        assertThat(rule.apply("all.one", "u@two.example")).isEqualTo("all:25 false");
        assertThat(rule.apply("all", "u@elsewhere.example")).isEqualTo("none");
    }

    @Test
    void rateLimitsComeFromTheLoginsContextOrTheFirst() {
        Policy policy = conf.policy("""
                context main { rate_limit 10 3 2 4 { Fred 100; kiosk 0 1; }; };
                context a {
                    env_to { bücher.example; }; rate_limit { bob@bücher.example 5; };
                    context child { env_to { bob@; }; };
                };
                context b { env_to { b.example; }; };""");
        Function<String, List<Long>> limits = login -> policy.rateLimit(login)
                .map(limit -> List.of(
                        limit.recipientsPerHour(),
                        limit.recipientsPerDay(),
                        limit.addressesPerHour(),
                        limit.addressesPerDay()))
                .orElse(List.of());
        assertThat(limits.apply("anyone")).containsExactly(10L, 30L, 2L, 8L);
        assertThat(limits.apply("FRED")).containsExactly(100L, 300L, 2L, 8L);
        assertThat(limits.apply("kiosk")).containsExactly(0L, 0L, 1L, 4L);
        assertThat(limits.apply("u@b.example")).containsExactly(10L, 30L, 2L, 8L);
        assertThat(limits.apply("Bob@BÜCHER.example")).containsExactly(5L, NONE, NONE, NONE);
        assertThat(limits.apply("ann@bücher.example")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            a@one.example,        b@far.example,  one
            prvs=1=c@one.example, b@far.example,  one
            a@one.example,        b@one.example,  none
            a@one.example,        b@two.example,  one
            a@two.example,        b@far.example,  all
            a@two.example,        b@one.example,  none
            a@local.example,      b@local.example, none
            a@other.example,      b@far.example,  none
            <>,                   b@far.example,  none
            """)
    void autoWhiteLearnsOnlyOutsiders(String sender, String recipient, String file) {
        Policy policy = conf.policy("""
                context all {
                    autowhite 30 "all";
                    context one { env_to { one.example; }; autowhite 90 "one"; context c { env_to { c@; }; }; };
                    context two { env_to { two.example; }; };
                };
                context other { env_to { other.example; }; };""");
        assertThat(policy.autoWhiteToLearn(Address.of(sender), Address.of(recipient))
                        .map(AutoWhiteRule::file)
                        .orElse("none"))
                .isEqualTo(file);
        assertThat(policy.autoWhiteRules()).extracting(AutoWhiteRule::days).containsExactly(30, 90);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dnsbl dul secret.dnsbl.sorbs.net;                           | SORBS
            rbl_domains "secret.dnsbl.njabl.org";                       | has closed
            rbl_domains "secret.bl.example=127.255.255.254";            | can never match
            dnsbl bl secret.bl.example; dnsbl_list bl=10.0.0.2;         | can never match
            env_to { info@; }; relay mail.example;                      | makes no route
            env_to { u@a.example; }; context b { env_to { abuse@; }; }; | stands for no address
            """)
    void warnsWithoutNamingAZone(String statements, String finding) {
        assertThat(conf.load(Conf.MAIN + "context a { " + statements + " };").warnings())
                .singleElement()
                .asString()
                .startsWith("dnsbl.conf:2:")
                .contains(finding)
                .doesNotContain("secret");
    }

    @Test
    void warnsOfBackscatterUnlessTheFirstContextRefusesTheNullSender() {
        assertThat(conf.load("context a {};" + Conf.MAIN).warnings())
                .singleElement()
                .asString()
                .contains("\"<>\" black");
        assertThat(conf.load(Conf.MAIN + "context a {};").warnings()).isEmpty();
    }

    @Test
    void warningsAreBounded() {
        String contexts = IntStream.range(0, 251)
                .mapToObj(i -> "context c" + i + " { env_to { a.example; }; };")
                .collect(Collectors.joining("\n"));
        assertThat(conf.load(Conf.MAIN + contexts).warnings())
                .hasSize(201)
                .last()
                .asString()
                .contains("50 more");
    }
}
