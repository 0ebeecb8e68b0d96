package org.jamesdnsbl.core.content.spamd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jamesdnsbl.core.content.Mails.bytes;
import static org.jamesdnsbl.core.content.Mails.text;

import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.content.ContentChecker;
import org.jamesdnsbl.core.content.ContentResult;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.lists.Listing;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.RspamdServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RspamdTest {
    private static final Dns NO_NAMES = (name, type) -> completedFuture(new DnsAnswer.Absent(false, Duration.ZERO));
    private static final Address ANN = Address.of("ann@example.org");
    private static final Address BOB = Address.of("bob@one.example");

    @AutoClose
    static final RspamdServer REAL = RspamdServer.start("""
            local function rule(name, score, test)
              rspamd_config[name] = {score = score, callback = function(task) return test(task) and true or false end}
            end
            local function first(addresses) return addresses and addresses[1] and addresses[1].addr end
            rule('PILLS', 100, function(task) return tostring(task:get_content()):find('pills') end)
            rule('CLIENT', 1, function(task) return tostring(task:get_from_ip()) == '2001:db8::7' end)
            rule('NAME', 2, function(task) return task:get_hostname() == 'out.example.org' end)
            rule('HELO', 4, function(task) return task:get_helo() == 'hello.example.org' end)
            rule('SENDER', 8, function(task) return first(task:get_from('smtp')) == 'ann@example.org' end)
            rule('RECIPIENT', 16, function(task) return first(task:get_recipients('smtp')) == 'bob@one.example' end)
            """);

    @AutoClose
    final Rspamd rspamd = new Rspamd(settings(REAL.address()), NO_NAMES);

    @Test
    void realRspamdIsToldClientNameHeloSenderAndRecipient() {
        InetAddress client = InetAddresses.forString("2001:db8::7");

        assertThat(rspamd.score(bytes(text("hi")), client, "out.example.org", "hello.example.org", ANN, List.of(BOB))
                        .join())
                .hasValue(31);
        assertThat(rspamd.ping()).succeedsWithin(Duration.ofSeconds(20));
    }

    @Test
    void itScoresTheWholeMessageUpToTheSizeCap() {
        assertThat(score(rspamd, "words\n".repeat(20_000) + "pills").join()).hasValue(100);
        assertThat(score(rspamd, "pills\n".repeat(50_000)).join()).isEmpty();
    }

    @Test
    void anAwkwardEnvelopeAddsNoFieldAndCostsNoScore() {
        List<Address> recipients = Collections.nCopies(1000, Address.of("ü".repeat(400) + "@one.example"));

        assertThat(rspamd.score(
                                bytes(text("pills")),
                                null,
                                null,
                                "x\r\nHostname: out.example.org",
                                Address.of(""),
                                recipients)
                        .join())
                .hasValue(100);
    }

    @Test
    void eachContextHasItsOwnLimit(@TempDir Path conf) throws IOException {
        List<ContentSettings> limits = new ArrayList<>();
        for (int limit : List.of(99, 100, 0)) {
            Files.writeString(conf.resolve("dnsbl.conf"), "context a { content on { rspamd " + limit + "; }; };");
            limits.add(PolicyLoader.load(conf)
                    .policy()
                    .select(ANN, BOB)
                    .context()
                    .content()
                    .orElseThrow());
        }
        try (ContentChecker checker = new ContentChecker(
                settings(REAL.address()), NO_NAMES, (entry, subject) -> completedFuture(Listing.COULD_NOT_TELL))) {
            List<ContentResult> results =
                    checker.check(bytes(text("pills")), limits).join();

            assertThat(results.get(0).refusal().kind()).isEqualTo(ContentResult.Kind.RSPAMD);
            assertThat(results.get(0).refusal().message()).endsWith("Rspamd score of 100.0 is above 99");
            assertThat(results.subList(1, 3)).containsOnly(ContentResult.PASSED);
        }
    }

    @Test
    void anAbsentRspamdGivesNoScoreAndFailsThePing() {
        try (Rspamd absent = new Rspamd(settings("127.0.0.1:" + Ports.free()), NO_NAMES)) {
            assertThat(score(absent, "pills").join()).isEmpty();
            assertThatThrownBy(absent.ping()::join).hasRootCauseInstanceOf(IOException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "HTTP/1.1 500 Fault\r\n\r\n{\"score\": 99}",
                "HTTP/1.1 200 OK\r\n\r\n<html>",
                "HTTP/1.1 200 OK\r\n\r\n{\"symbols\": {\"A\": {\"score\": 99}}}",
                "HTTP/1.1 200 OK\r\n\r\n{\"score\": 99"
            })
    void aBrokenAnswerGivesNoScore(String answer) throws IOException {
        try (ServerSocket fake = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Rspamd client = new Rspamd(settings("127.0.0.1:" + fake.getLocalPort()), NO_NAMES)) {
            fake.setSoTimeout(20_000);
            CompletableFuture<OptionalDouble> score = score(client, "x");
            try (Socket peer = fake.accept()) {
                peer.getOutputStream().write(answer.getBytes(UTF_8));
                peer.shutdownOutput();
                assertThat(score.join()).isEmpty();
            }
        }
    }

    private static CompletableFuture<OptionalDouble> score(Rspamd client, String body) {
        return client.score(bytes(text(body)), null, null, null, null, List.of());
    }

    private static Settings settings(String address) {
        return Settings.parse("test", "rspamd.max_size = 200KB\nrspamd.address = " + address);
    }
}
