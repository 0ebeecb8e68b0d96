package org.jamesdnsbl.core.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Set;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.ConfTestBase;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.lists.CodeFilter;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jamesdnsbl.core.lists.ListEntry.Action;
import org.jamesdnsbl.core.lists.Zone;
import org.junit.jupiter.api.Test;

class InheritanceTest extends ConfTestBase {
    private Policy policy;

    private Context context(String name) {
        return policy.context(name).orElseThrow();
    }

    @Test
    void listsComeFromTheNearestContextWhereverTheyAreWritten() {
        policy = conf.policy("""
                context a {
                    context same {};
                    context none { dnsbl_list; };
                    context own { dnsbl_list bl&8; dnsbl bl own.example; dnswl_list; };
                    context exim { rbl_domains "key.zone.example=127.0.0.4/warn"; recipients_reject_except {}; };
                    dnsbl_list bl/warn;
                    dnswl_list wl;
                    dnsbl bl bl.example "listed";
                    dnsbl unused unused.example;
                    dnswl wl wl.example 2;
                    recipients_reject_except { postmaster@; };
                };""");
        assertThat(context("a.same").lists())
                .extracting(entry -> entry.zone().name(), ListEntry::action, ListEntry::message, ListEntry::filter)
                .containsExactly(
                        tuple("wl.example", Action.ACCEPT, null, new CodeFilter(Set.of(), 0, 2)),
                        tuple("bl.example", Action.WARN, "listed", CodeFilter.ANY));
        assertThat(context("a.none").lists())
                .extracting(entry -> entry.zone().label())
                .containsExactly("wl");
        assertThat(context("a.own").lists())
                .extracting(
                        entry -> entry.zone().name(), entry -> entry.filter().mask())
                .containsExactly(tuple("own.example", 8));
        assertThat(context("a.exim").lists().get(1).zone().label()).isEqualTo("zone.example");
        assertThat(policy.zones())
                .extracting(Zone::name)
                .containsExactlyInAnyOrder("wl.example", "bl.example", "own.example", "key.zone.example");
        assertThat(context("a.same").isExcepted(Address.of("Postmaster@x.example")))
                .isTrue();
        assertThat(context("a.exim").isExcepted(Address.of("postmaster@x.example")))
                .isFalse();
    }

    @Test
    void eachContentSettingIsInheritedOnItsOwn() {
        policy = conf.policy("""
                context a {
                    content on { uribl u1.example "m"; ignore { a.example }; host_limit on 5 "m"; spamassassin 5; };
                    content on { uribl u2.example "m"; ignore { b.example }; host_limit soft 7; html_limit on 0 "m"; };
                    context off { content off {}; context on { content on { require_match yes; }; }; };
                    context own { content on { ignore { c.example }; tld { .com }; spamassassin 0; html_limit off; }; };
                };
                context b { content off { filter unused.example "m"; }; };""");
        ContentSettings top = context("a").content().orElseThrow();
        assertThat(top.uribls()).hasSize(2);
        assertThat(top.ignored()).containsExactlyInAnyOrder("a.example", "b.example");
        assertThat(top.hostLimit()).extracting("max", "message").containsExactly(7, null);
        assertThat(top.htmlLimit().max()).isZero();
        assertThat(top.spamLimit().max()).isEqualTo(5);
        assertThat(top.tlds()).isNull();
        assertThat(context("a.off").content()).isEmpty();
        assertThat(context("a.off.on").content()).containsSame(top);
        assertThat(context("a.off.on").requiresMatch()).isTrue();
        assertThat(context("a.own").content())
                .contains(new ContentSettings(
                        List.of(),
                        top.uribls(),
                        Set.of("c.example"),
                        Set.of("com"),
                        null,
                        null,
                        null,
                        top.hostLimit(),
                        null));
        assertThat(policy.zones()).extracting(Zone::kind).containsExactly(Zone.Kind.NAMES, Zone.Kind.NAMES);
    }

    @Test
    void nameRulesModeAndWhiteRegexPassDown() {
        policy = conf.policy("""
                context a {
                    require_rdns yes; generic "^dsl-\\d" "g"; rdns_digits 4 "d"; mode observe; white_regex "^ann@";
                    context same {};
                    context own { require_rdns no; rdns_digits 9 "e"; mode enforce; white_regex "^<>$"; };
                };
                context b {};""");
        assertThat(context("a.same").nameRules()).isEqualTo(context("a").nameRules());
        assertThat(context("a.same").nameRules().requireRdns()).hasToString("dnsbl.conf:2:5");
        assertThat(context("a.same").observes()).isTrue();
        assertThat(context("a.same").whiteByRegex(Address.of("prvs=1=ANN@x.example")))
                .isPresent();
        NameRules own = context("a.own").nameRules();
        assertThat(own.requireRdns()).isNull();
        assertThat(own.generic().pattern().matcher("DSL-1.example").find()).isTrue();
        assertThat(own.digits().max()).isEqualTo(9);
        assertThat(context("a.own").observes()).isFalse();
        assertThat(context("a.own").whiteByRegex(Address.of("ann@x.example"))).isEmpty();
        assertThat(context("b").nameRules().isEmpty()).isTrue();
    }
}
