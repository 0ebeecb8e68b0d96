package org.jamesdnsbl.core.context;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.Conf;
import org.jamesdnsbl.core.config.ConfTestBase;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.customer.CustomerTerms;
import org.jamesdnsbl.core.tls.TlsRule;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CustomersTest extends ConfTestBase {
    private static final String TEXT = Conf.MAIN + """
            context isp {
                queue_limit 2GB; held_lifetime 30d; relay_tls encrypt; srs SRS.isp.example;
                spf mark; dmarc reject; white_needs_proof yes; greylist 5m; verify_white yes;
                client_list { 192.0.2.0/24 reject; 192.0.2.7 accept; 2001:db8::/32 reject; };
                content on { rspamd 15; };
                include "sub/one.conf";
                context two {
                    env_to { *@two.example; shop.one.example; boss@a.one.example; }; relay mail.two.example;
                    queue_limit off; srs off; spf off; greylist off; relay_tls may;
                    recipients { ann@two.example; info@; @shop.one.example; bob@shop.one.example; };
                    client_list { 192.0.0.0/16 accept; };
                    env_from white { friend.example white; };
                };
            };
            """;

    private Policy policy;

    @BeforeEach
    void load() {
        conf.file("sub/ca.pem", "").file("sub/one.conf", """
                context one {
                    env_to { one.example; *.one.example; }; relay mail.one.example; verify mail.one.example;
                    relay_tls verify "ca.pem"; queue_lifetime 2d; notify Ops@One.example;
                    env_from { .spam.example black; .ok.spam.example unknown; abuse@ white; };
                    context desk { env_to { abuse@; }; };
                };
                """);
        policy = conf.policy(TEXT);
    }

    private Context context(String name) {
        return policy.context(name).orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "a@one.example, isp.one, isp.one",
        "a@x.y.one.example, isp.one, isp.one",
        "abuse@x.one.example, isp.one, isp.one.desk",
        "a@shop.one.example, isp.two, isp.two",
        "boss@a.one.example, isp.two, isp.two",
        "a%b@two.example, isp.two, isp.two",
        "a@x.two.example, '', main",
        "a@xone.example, '', main"
    })
    void aRecipientBelongsToTheCustomerThatRoutesIt(String recipient, String customer, String filtering) {
        assertThat(policy.customerOf(Address.of(recipient))).isEqualTo(new Customer(customer));
        assertThat(policy.select(Address.NULL, Address.of(recipient)).context().name())
                .isEqualTo(filtering);
    }

    @ParameterizedTest
    @CsvSource({
        "a@x.spam.example, BLACK",
        "a@spam.example, UNKNOWN",
        "a@ok.spam.example, BLACK",
        "a@x.ok.spam.example, UNKNOWN",
        "abuse@x.spam.example, BLACK"
    })
    void subdomainsAreLookedUpNearestFirstAndBeforeTheUser(String sender, String listing) {
        assertThat(Conf.decide(policy, sender, "a@one.example")).isEqualTo("isp.one " + listing);
    }

    @ParameterizedTest
    @CsvSource({
        "ONE.example, false, isp.one",
        "one.example, true, isp.one isp.two",
        "a.one.example, false, isp.one isp.two",
        "new.one.example, true, isp.one",
        "shop.one.example, false, isp.two",
        "example, false, ''",
        "example, true, isp.one isp.two",
        "other.example, true, ''"
    })
    void findsTheRoutesOfADomain(String domain, boolean withSubdomains, String customers) {
        List<String> found = policy.routesOfDomain(domain, withSubdomains).stream()
                .map(route -> route.customer().name())
                .sorted()
                .toList();
        assertThat(String.join(" ", found)).isEqualTo(customers);
    }

    @Test
    void termsAndTlsAreInheritedUntilSwitchedOff() {
        Optional<Duration> month = Optional.of(Duration.ofDays(30));
        assertThat(policy.termsOf(new Customer("isp.one")))
                .isEqualTo(new CustomerTerms(
                        OptionalLong.of(2L << 30),
                        Optional.of(Duration.ofDays(2)),
                        month,
                        Optional.of("ops@one.example")));
        assertThat(policy.termsOf(new Customer("isp.two")))
                .isEqualTo(new CustomerTerms(OptionalLong.empty(), Optional.empty(), month, Optional.empty()));

        Address ann = Address.of("ann@one.example");
        TlsRule verified =
                new TlsRule(TlsRule.Level.VERIFY, Optional.of(conf.folder().resolve("sub/ca.pem")));
        assertThat(policy.route(ann).orElseThrow().tls()).isEqualTo(verified);
        assertThat(policy.verifyRule(context("isp.one.desk"), ann).orElseThrow().tls())
                .isEqualTo(verified);
        assertThat(policy.srsDomains()).containsExactly("srs.isp.example");
        assertThat(policy.routes().get("two.example"))
                .extracting(Route::tls, Route::srsDomain)
                .containsExactly(TlsRule.MAY, Optional.empty());
    }

    @Test
    void senderChecksAreInheritedUntilSwitchedOff() {
        Context one = context("isp.one");
        assertThat(one.senderAuth().spf().rejects()).isFalse();
        assertThat(one.senderAuth().dmarc().rejects()).isTrue();
        assertThat(one.greylist().orElseThrow().delay()).isEqualTo(Duration.ofMinutes(5));
        assertThat(one.content().orElseThrow().rspamdLimit().max()).isEqualTo(15);
        assertThat(one.verifiesWhite()).isTrue();
        assertThat(context("isp.two").senderAuth().spf()).isNull();
        assertThat(context("isp.two").greylist()).isEmpty();
        assertThat(context("main").senderAuth()).isEqualTo(SenderAuthRules.NONE);
        assertThat(Stream.of("a@friend.example", "a@stranger.example"))
                .map(sender -> policy.select(Address.of(sender), Address.of("a@two.example"))
                        .senderByEntry())
                .containsExactly(true, false);
    }

    @ParameterizedTest
    @CsvSource({
        "ann+x@two.example, true",
        "info@two.example, true",
        "postmaster@two.example, true",
        "prvs=1=ann@two.example, true",
        "joe@two.example, false",
        "joe@shop.one.example, true",
        "boss@a.one.example, true"
    })
    void onlyListedMailboxesExistAtADomainThatIsNamed(String recipient, boolean exists) {
        assertThat(context("isp.two").missingMailbox(Address.of(recipient)).isEmpty())
                .isEqualTo(exists);
    }

    @ParameterizedTest
    @CsvSource({
        "isp.one, 192.0.2.7, 192.0.2.7",
        "isp.one, 192.0.2.8, 192.0.2.0/24",
        "isp.one, 192.0.3.1, none",
        "isp.two, 192.0.2.8, 192.0.0.0/16",
        "isp.two, 2001:db8::1, 2001:db8::/32"
    })
    void theLongestPrefixOfTheNearestListWins(String context, String client, String network) {
        assertThat(context(context)
                        .clientListing(InetAddresses.forString(client))
                        .map(ClientListing::network)
                        .orElse("none"))
                .isEqualTo(network);
    }

    @Test
    void theCanonicalTextLoadsToItself() {
        String canonical = conf.canonical(TEXT);
        assertThat(canonical).contains("relay_tls verify \"sub/ca.pem\";", ".one.example;");
        assertThat(conf.canonical(canonical)).isEqualTo(canonical);
    }
}
