package org.jamesdnsbl.core.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jamesdnsbl.core.content.Mails.bytes;
import static org.jamesdnsbl.core.content.Mails.html;
import static org.jamesdnsbl.core.content.Mails.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.content.ContentResult.Kind;
import org.jamesdnsbl.core.content.ContentResult.Refusal;
import org.jamesdnsbl.core.dns.NetworkDns;
import org.jamesdnsbl.core.lists.DnsLists;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.harness.DnsServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContentCheckerTest {
    private static final String LISTS = "filter sbl.test \"host %s at %s\"; uribl uri.test \"uri %s %s\";";

    @AutoClose
    final DnsServer server = DnsServer.start();

    @AutoClose
    final NetworkDns dns = new NetworkDns(List.of(server.socketAddress()), Duration.ofMinutes(1));

    @AutoClose
    ContentChecker checker = checker(Duration.ofMinutes(1));

    @TempDir
    Path conf;

    @BeforeEach
    void fillLists() {
        server.list("listed.co.uk", "uri.test");
        server.list("192.0.2.7", "sbl.test");
    }

    @Test
    void uriblAsksAboutTheRegisteredDomainOrTheReversedAddress() throws IOException {
        server.list("192.0.2.9", "uri.test");
        Refusal refusal = refusal(LISTS, text("http://www.listed.co.uk/"));
        assertThat(refusal)
                .extracting(Refusal::kind, Refusal::message, Refusal::list)
                .containsExactly(Kind.URIBL, "uri listed.co.uk listed.co.uk", "uri.test");
        assertThat(refusal.position().line()).isEqualTo(1);
        assertThat(refusal(LISTS, text("http://3221225993/")).message()).isEqualTo("uri 9.2.0.192 9.2.0.192");
        assertThat(refusal(LISTS, text("http://clean.co.uk/ http://[2001:db8::2]/")))
                .isNull();
    }

    @Test
    void filterAsksAboutEveryAddress() throws IOException {
        server.add("four.net", "A", "192.0.2.100", "192.0.2.7");
        server.add("six.net", "AAAA", server.list("2001:db8::7", "sbl.test"));
        assertThat(refusal(LISTS, text("four.net")).message()).isEqualTo("host four.net at 192.0.2.7");
        assertThat(refusal(LISTS, text("six.net")).message()).isEqualTo("host six.net at 2001:db8::7");
        assertThat(refusal(LISTS, text("http://192.0.2.7/")).message()).isEqualTo("host 192.0.2.7 at 192.0.2.7");
    }

    @Test
    void filterAsksAboutTheNameServersOfTheNearestZoneOnly() throws IOException {
        server.add("ns.rogue.org", "A", "192.0.2.7")
                .add("served.net", "NS", "ns.rogue.org")
                .add("net", "NS", "ns.rogue.org");
        server.add("own.served.net", "NS", "ns.clean.org").fail("unsure.served.net");
        assertThat(refusal(LISTS, text("a.b.served.net")).message()).isEqualTo("host a.b.served.net at 192.0.2.7");
        assertThat(refusal(LISTS, text("www.own.served.net www.unsure.served.net other.net")))
                .isNull();
        assertThat(refusal(LISTS + "ignore { rogue.org; };", text("served.net")))
                .isNull();
    }

    @Test
    void ignoredHostsAreNeitherAskedAboutNorCounted() throws IOException {
        String rules = LISTS + "ignore { pad.com; 192.0.2.7; }; host_limit on 1 \"too many\";";
        String padding = names("http://n%d.pad.com/", 1000) + " 192.0.2.7 ";
        assertThat(refusal(rules, text(padding + "listed.co.uk")).kind()).isEqualTo(Kind.URIBL);
        assertThat(server.asked("pad.com")).isEmpty();
        assertThat(refusal(rules, text("notpad.com a.com")).kind()).isEqualTo(Kind.HOST_LIMIT);
    }

    @Test
    void aHardLimitCountsDistinctHostsAndAsksNothingBeyondIt() throws IOException {
        String rules = LISTS + "host_limit on 2 \"too many\";";
        assertThat(refusal(rules, text("a.com b.com http://c.com")).message()).isEqualTo("too many");
        assertThat(server.queries()).isEmpty();
        assertThat(refusal(rules, text("a.com b.com http://a.com A.COM"))).isNull();
    }

    @Test
    void aSoftLimitChecksLinksFirst() throws IOException {
        String rules = "uribl uri.test \"uri\"; host_limit soft 3;";
        assertThat(refusal(rules, text(names("pad%d.com", 40) + " listed.co.uk")))
                .isNull();
        assertThat(server.asked("pad")).hasSize(3);
        assertThat(refusal(rules, html(names("pad%d.com", 40) + "<a href=//listed.co.uk>")))
                .isNotNull();
    }

    @Test
    void withNoLimitACapHoldsAndSubdomainsDoNotFillIt() throws IOException {
        String rules = "uribl uri.test \"uri\";";
        assertThat(refusal(rules, text(names("http://n%d.one.com", 1000) + " listed.co.uk")))
                .isNotNull();
        assertThat(refusal(rules, text(names("pad%d.com", 1000)))).isNull();
        assertThat(server.asked("pad")).hasSize(Tally.DEFAULT_CHECKED);
    }

    @Test
    void oneReadingServesEachSettingsWithItsOwnRules() throws IOException {
        ContentSettings strict = settings("html_tags { p; }; html_limit on 1 \"bad tags\";");
        ContentSettings standard = settings("html_limit on 1 \"bad tags\";");
        AtomicInteger readings = new AtomicInteger();
        MessageBytes message = reading(() -> {
            readings.incrementAndGet();
            return bytes(html("<p><o:p><b><xq>listed.co.uk")).open();
        });
        List<ContentResult> results = checker.check(
                        message, List.of(strict, standard, settings(LISTS), settings(LISTS + "tld { com; };"), strict))
                .join();
        assertThat(results)
                .extracting(result ->
                        result.refusal() == null ? null : result.refusal().kind())
                .containsExactly(Kind.HTML_LIMIT, null, Kind.URIBL, null, Kind.HTML_LIMIT);
        assertThat(checker.check(message, List.of()).join()).isEmpty();
        assertThat(readings).hasValue(1);
    }

    @Test
    void aHitDoesNotWaitForSilentLookUps() throws IOException {
        server.drop("silent.com").drop("silent.com.uri.test");
        assertThat(refusal(LISTS, text("silent.com listed.co.uk")).kind()).isEqualTo(Kind.URIBL);
    }

    @Test
    void silenceUntilTheDeadlineRefusesNobody() throws IOException {
        checker.close();
        checker = checker(Duration.ofMillis(100));
        server.drop("listed.co.uk.uri.test");
        assertThat(refusal(LISTS, text("listed.co.uk"))).isNull();
    }

    @Test
    void aMessageBeyondAScanLimitIsRefused() throws IOException {
        Refusal refusal = refusal(LISTS, "Content-Type: message/rfc822\n\n".repeat(200));
        assertThat(refusal.kind()).isEqualTo(Kind.SCAN_LIMIT);
        assertThat(refusal.message()).contains("depth limit");
    }

    @Test
    void anUnreadableMessageIsAFaultNotAVerdict() throws IOException {
        CompletableFuture<List<ContentResult>> results = checker.check(
                reading(() -> {
                    throw new IOException("disk error");
                }),
                List.of(settings(LISTS)));
        assertThatThrownBy(results::join).hasRootCauseMessage("disk error");
    }

    private ContentChecker checker(Duration deadline) {
        return new ContentChecker(
                Settings.defaults().with(Setting.CONTENT_TIMEOUT, deadline), dns, new DnsLists(dns, Clock.systemUTC()));
    }

    private Refusal refusal(String rules, String message) throws IOException {
        return checker.check(bytes(message), List.of(settings(rules)))
                .orTimeout(20, TimeUnit.SECONDS)
                .join()
                .get(0)
                .refusal();
    }

    private ContentSettings settings(String rules) throws IOException {
        Files.writeString(conf.resolve("dnsbl.conf"), "context main { content on { " + rules + " }; };");
        return PolicyLoader.load(conf).policy().topLevel().get(0).content().orElseThrow();
    }

    private static String names(String format, int count) {
        return IntStream.range(0, count).mapToObj(format::formatted).collect(Collectors.joining(" "));
    }

    private interface Opener {
        InputStream open() throws IOException;
    }

    private static MessageBytes reading(Opener opener) {
        return new MessageBytes() {
            @Override
            public InputStream open() throws IOException {
                return opener.open();
            }

            @Override
            public long size() {
                return 100;
            }
        };
    }
}
