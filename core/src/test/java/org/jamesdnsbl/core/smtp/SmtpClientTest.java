package org.jamesdnsbl.core.smtp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.tls.TlsRule;
import org.jamesdnsbl.harness.Delivery;
import org.jamesdnsbl.harness.Primary;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SmtpClientTest {
    private static final Duration PATIENT = Duration.ofSeconds(10);
    private static final Duration BRIEF = Duration.ofMillis(200);
    private static final List<String> ENVELOPE = List.of("MAIL FROM:<a@x.example>", "RCPT TO:<b@y.example>", "DATA");

    @AutoClose
    private final Primary primary = Primary.start();

    /** Every name has an address where nothing listens, and then the primary's. */
    @AutoClose
    private final SmtpClient client = new SmtpClient(
            "mx2.example.net",
            (name, type) -> completedFuture(
                    type == RecordType.A && !name.startsWith("missing")
                            ? new DnsAnswer.Found(List.of("127.0.0.9", "127.0.0.1"), PATIENT)
                            : new DnsAnswer.Absent(true, PATIENT)));

    private SmtpConnection connect() {
        return client.connect(new Endpoint("127.0.0.1", primary.port()), PATIENT)
                .join();
    }

    private static SmtpException failureOf(CompletableFuture<?> future) {
        Throwable failure = future.handle((value, thrown) -> thrown)
                .orTimeout(20, TimeUnit.SECONDS)
                .join();
        assertThat(failure).isNotNull();
        return (SmtpException) Failures.unwrap(failure);
    }

    @ParameterizedTest
    @ValueSource(strings = {"PIPELINING", "8BITMIME", "STARTTLS"})
    void deliversExactlyTheBytes(String extension) {
        primary.extensions(extension);
        byte[] body = (".first\r\n" + ".\r\n..é\r\nx\r.y\r\n".repeat(20_000)).getBytes(ISO_8859_1);
        SmtpConnection connection = connect();

        assertThat(connection.commands(ENVELOPE, PATIENT).join())
                .extracting(Reply::code)
                .containsExactly(250, 250, 354);
        Reply reply = connection
                .data("X: y\r\n".getBytes(UTF_8), MessageBytes.of(body), PATIENT)
                .join();

        assertThat(reply).isEqualTo(new Reply(250, "2.0.0", "queued"));
        Delivery delivery = primary.await("b@y.example");
        assertThat(delivery.text().equals("X: y\r\n" + new String(body, ISO_8859_1)))
                .isTrue();
        assertThat(delivery.secure()).isEqualTo(extension.equals("STARTTLS")).isEqualTo(connection.isEncrypted());
        assertThat(connection.greetingName()).isEqualTo("primary.example");
    }

    @Test
    void aBodyThatCannotBeReadToItsEndIsNotDelivered() {
        SmtpConnection connection = connect();
        connection.commands(ENVELOPE, PATIENT).join();
        MessageBytes torn = new MessageBytes() {
            @Override
            public InputStream open() throws IOException {
                InputStream closed = InputStream.nullInputStream();
                closed.close();
                return new SequenceInputStream(new ByteArrayInputStream(new byte[300_000]), closed);
            }

            @Override
            public long size() {
                return 400_000;
            }
        };

        assertThat(failureOf(connection.data(new byte[0], torn, PATIENT)))
                .hasMessageContaining("cannot read the message");
        await().until(() -> primary.openConnections() == 0);
        assertThat(primary.deliveries()).isEmpty();
    }

    @Test
    void triesTheNextAddressAndSaysWhenThereIsNone() {
        SmtpConnection connection = client.connect(new Endpoint("mx.example", primary.port()), PATIENT)
                .join();

        assertThat(connection.remote().getAddress().getHostAddress()).isEqualTo("127.0.0.1");
        assertThat(failureOf(client.connect(new Endpoint("missing.example", primary.port()), PATIENT)))
                .hasMessage("found no address for missing.example");
    }

    @Test
    void fallsBackToHelo() {
        primary.reply("EHLO", "500 what?");

        assertThat(connect().supports("PIPELINING")).isFalse();
        assertThat(primary.commands()).containsExactly("EHLO mx2.example.net", "HELO mx2.example.net");
    }

    @ParameterizedTest
    @CsvSource({"CONNECT, 554", "CONNECT, 421", "EHLO, 450"})
    void aRefusalOfUsCarriesTheReply(String trigger, int code) {
        primary.extensions("STARTTLS").reply(trigger, code + " not you");

        SmtpException failure = failureOf(client.connect(new Endpoint("mx.example", primary.port()), PATIENT));

        assertThat(failure.reply()).contains(new Reply(code, null, "not you"));
    }

    @ParameterizedTest
    @CsvSource({"454 4.7.0 no TLS today, 1", "554 5.7.3 never, 2", "220 ready|250 injected, 2"})
    void goesOnInClearWhenTlsIsNotToBeHad(String reply, int connections) {
        primary.extensions("STARTTLS").reply("STARTTLS", reply.replace("|", "\r\n"));

        SmtpConnection connection = connect();

        assertThat(connection.isEncrypted()).isFalse();
        assertThat(connection.command("NOOP", PATIENT).join().text()).isEqualTo("ok");
        assertThat(primary.connections()).isEqualTo(connections);
    }

    @ParameterizedTest
    @ValueSource(strings = {"454 4.7.0 no TLS today", "554 5.7.3 never", "220 ready\r\n250 injected"})
    void mandatoryTlsNeverFallsBack(String reply) {
        primary.extensions("STARTTLS").reply("STARTTLS", reply);
        TlsRule encrypt = new TlsRule(TlsRule.Level.ENCRYPT, Optional.empty());

        assertThat(failureOf(client.connect(new Endpoint("127.0.0.1", primary.port()), encrypt, PATIENT)))
                .hasMessageContaining("TLS failed");
        assertThat(primary.connections()).isEqualTo(1);
    }

    @Test
    void theJdksEngineRefusesAnUntrustedCertificate() {
        primary.extensions("STARTTLS");
        TlsRule verify = new TlsRule(TlsRule.Level.VERIFY, Optional.empty());

        assertThat(failureOf(client.connect(new Endpoint("primary.example", primary.port()), verify, PATIENT)))
                .isNotNull();
        assertThat(primary.commands()).containsExactly("EHLO mx2.example.net", "STARTTLS");
    }

    @Test
    void aLoginGoesOnlyUnderTlsAndByLoginWherePlainIsMissing(@TempDir Path folder) throws IOException {
        SmtpLogin login = new SmtpLogin("joe", Files.writeString(folder.resolve("password"), "secret\n"));
        Endpoint peer = new Endpoint("127.0.0.1", primary.port());
        primary.extensions("AUTH PLAIN LOGIN");
        assertThat(failureOf(client.connect(peer, TlsRule.MAY, login, PATIENT)))
                .hasMessageContaining("must not send in clear");
        assertThat(primary.commands()).noneMatch(line -> line.startsWith("AUTH"));

        primary.extensions("STARTTLS", "AUTH=LOGIN")
                .script(
                        Map.of("AUTH LOGIN", "334 VXNlcm5hbWU6", "am9l", "334 UGFzc3dvcmQ6", "c2VjcmV0", "235 ok")
                                ::get);

        assertThat(client.connect(peer, TlsRule.MAY, login, PATIENT).join().isEncrypted())
                .isTrue();
        assertThat(primary.commands()).endsWith("AUTH LOGIN", "am9l", "c2VjcmV0");
    }

    @Test
    void aRefusalSurvivesTheHangUpThatFollowsIt() {
        primary.reply("b@y.example", "550 5.1.1 no")
                .reply("c@y.example", Primary.HANG_UP)
                .extensions();
        List<String> lines = List.of(ENVELOPE.get(0), ENVELOPE.get(1), "RCPT TO:<c@y.example>", "DATA");

        assertThat(connect().commands(lines, PATIENT).join())
                .extracting(Reply::code)
                .containsExactly(250, 550, 421, 421);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\nDATA", "\nDATA", "\rDATA", "\0"})
    void noLineBreakReachesTheWire(String injection) {
        SmtpConnection connection = connect();

        assertThat(failureOf(connection.command("MAIL FROM:<a" + injection + "@x>", PATIENT)))
                .hasMessageContaining("not sent");
        await().until(() -> primary.openConnections() == 0);
        assertThat(primary.commands()).containsExactly("EHLO mx2.example.net");
    }

    @ParameterizedTest
    @CsvSource({
        "'', 0, timed out",
        "220-slow|, 50, timed out",
        "220-endless|, 0, more than 32768 bytes",
        "x, 0, more than 32768 bytes",
        "HTTP/1.1 400|, 0, no reply to us",
        "220 again|220 and again|, 0, more replies",
        "220-cut|220 of, -1, closed the connection"
    })
    void aPeerThatMisbehavesCostsAtMostTheTimeOut(String repeated, int pauseMillis, String complaint) throws Exception {
        try (ServerSocket peer = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Thread talker = new Thread(() -> repeat(peer, repeated.replace("|", "\r\n"), pauseMillis));
            talker.start();
            Duration timeout = complaint.equals("timed out") ? BRIEF : PATIENT;

            assertThat(failureOf(client.connect(new Endpoint("127.0.0.1", peer.getLocalPort()), timeout)))
                    .hasMessageContaining(complaint);
        }
    }

    /** A negative pause means once, and then hang up. */
    private static void repeat(ServerSocket peer, String text, int pauseMillis) {
        try (Socket socket = peer.accept()) {
            do {
                socket.getOutputStream().write(text.getBytes(UTF_8));
                Thread.sleep(Math.max(0, pauseMillis));
            } while (pauseMillis >= 0 && !text.isEmpty());
            if (text.isEmpty()) {
                socket.getInputStream().transferTo(OutputStream.nullOutputStream());
            }
        } catch (IOException | InterruptedException e) {
            // The client has given up, as it should.
        }
    }

    @Test
    void readsRepliesOfEveryShape() {
        SmtpConnection connection = connect();

        primary.reply("NOOP", "250");
        assertThat(connection.command("NOOP", PATIENT).join()).isEqualTo(new Reply(250, null, ""));
        primary.reply("NOOP", "\r\n550-one\r\nno code here\r\n550 two\r\n");
        assertThat(connection.command("NOOP", PATIENT).join()).isEqualTo(new Reply(550, null, "one two"));
        primary.reply("NOOP", "550-5.7.26 one\u001b\r\n550 5.7.26 two");
        assertThat(connection.command("NOOP", PATIENT).join())
                .isEqualTo(new Reply(550, "5.7.26", "one  two"))
                .matches(Reply::isAboutUs);
    }
}
