package org.jamesdnsbl.core.content.spamd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jamesdnsbl.core.content.Mails.bytes;
import static org.jamesdnsbl.core.content.Mails.text;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.SpamAssassin;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpamdTest {
    private static final Dns NO_NAMES = (name, type) -> completedFuture(new DnsAnswer.Absent(false, Duration.ZERO));

    @AutoClose
    static final SpamAssassin REAL =
            SpamAssassin.start("full PILLS /pills/\nscore PILLS 7.5\nbody KIND /thanks/\nscore KIND -2");

    @Test
    void realSpamdScoresTheWholeMessage() {
        try (Spamd spamd = client(REAL.address(), "20s")) {
            assertThat(spamd.score(bytes(text("words\n".repeat(20_000) + "pills\n")))
                            .join())
                    .hasValue(7.5);
            assertThat(spamd.score(bytes(text("thanks\n"))).join()).hasValue(-2);
            assertThat(spamd.ping()).succeedsWithin(Duration.ofSeconds(20));
        }
    }

    @Test
    void aMessageBeyondTheSizeCapIsNotSent() {
        try (Spamd spamd = client(REAL.address(), "20s")) {
            assertThat(spamd.score(bytes(text("pills\n".repeat(100_000)))).join())
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "nowhere.test"})
    void anAbsentSpamdGivesNoScoreAndFailsThePing(String host) {
        try (Spamd spamd = client(host + ":" + Ports.free(), "20s")) {
            assertThat(spamd.score(bytes(text("pills"))).join()).isEmpty();
            assertThatThrownBy(spamd.ping()::join).hasRootCauseInstanceOf(IOException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "220 not spamd\r\n",
                "SPAMD/1.0 76 Bad header\r\nSpam: True ; 9 / 5\r\n\r\n",
                "SPAMD/1.1 0 EX_OK\r\nSpam: True ; NaN / 5\r\n\r\n",
                "SPAMD/1.1 0 EX_OK\r\nSpam: True ; 99"
            })
    void aBrokenAnswerGivesNoScore(String answer) throws IOException {
        try (ServerSocket fake = listen();
                Spamd spamd = client("127.0.0.1:" + fake.getLocalPort(), "20s")) {
            CompletableFuture<OptionalDouble> score = spamd.score(bytes(text("x")));
            try (Socket peer = fake.accept()) {
                peer.getOutputStream().write(answer.getBytes(UTF_8));
                peer.shutdownOutput();
                assertThat(score.join()).isEmpty();
            }
        }
    }

    @Test
    void hangsUpOnASilentSpamd() throws IOException {
        try (ServerSocket fake = listen();
                Spamd spamd = client("127.0.0.1:" + fake.getLocalPort(), "500ms")) {
            CompletableFuture<OptionalDouble> score = spamd.score(bytes("hello"));
            try (Socket peer = fake.accept()) {
                peer.setSoTimeout(20_000);
                assertThat(peer.getInputStream()).hasContent("CHECK SPAMC/1.5\r\nContent-length: 5\r\n\r\nhello");
                assertThat(score.join()).isEmpty();
            }
        }
    }

    private static ServerSocket listen() throws IOException {
        ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        socket.setSoTimeout(20_000);
        return socket;
    }

    private static Spamd client(String address, String timeout) {
        return new Spamd(
                Settings.parse("test", "spamd.address = " + address + "\nspamd.timeout = " + timeout), NO_NAMES);
    }
}
