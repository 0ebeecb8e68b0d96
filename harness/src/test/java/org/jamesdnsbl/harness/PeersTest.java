package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.Type;

class PeersTest {
    @Test
    void dnsServerAnswersWhatWasDeclared() throws IOException {
        try (DnsServer dns = DnsServer.start()) {
            dns.list("192.0.2.7", "bl.example", "127.0.0.4");
            dns.fail("*.broken.example").add("alias.example", "CNAME", "7.2.0.192.bl.example");

            assertThat(ask(dns.port(), "alias.example").getSection(Section.ANSWER))
                    .extracting(Record::rdataToString)
                    .containsExactly("7.2.0.192.bl.example.", "127.0.0.4");
            assertThat(ask(dns.port(), "8.2.0.192.bl.example").getRcode()).isEqualTo(Rcode.NXDOMAIN);
            assertThat(ask(dns.port(), "a.b.broken.example").getRcode()).isEqualTo(Rcode.SERVFAIL);
            assertThat(dns.asked("broken")).containsExactly("A a.b.broken.example");
        }
    }

    @Test
    void primaryKeepsEveryByteAndComesBackOnItsPort() {
        byte[] message = Messages.text(".\n..dots and ümlauts");
        try (Primary primary = Primary.start().extensions("STARTTLS").reply("gone@a.example", "550 5.1.1 gone")) {
            primary.stop();
            assertThat(Ports.accepts(primary.port())).isFalse();
            primary.resume();
            try (MailClient client =
                    MailClient.connect(primary.port(), "127.3.2.1").startTls().from("")) {
                assertThat(client.rcpt("gone@a.example")).isEqualTo("550 5.1.1 gone");
                assertThat(client.rcpt("bob@a.example")).startsWith("250");
                assertThat(client.data(message)).startsWith("250");
            }
            assertThat(primary.deliveries())
                    .containsExactly(new Delivery("", List.of("bob@a.example"), new String(message, ISO_8859_1), true));
        }
    }

    @Test
    void rbldnsdServesADataset() throws IOException {
        try (Rbldnsd list = Rbldnsd.start("bl.example", "192.0.2.7 :127.0.0.3:listed")) {
            assertThat(ask(list.port(), "7.2.0.192.bl.example").getSection(Section.ANSWER))
                    .extracting(Record::rdataToString)
                    .containsExactly("127.0.0.3");
        }
    }

    @Test
    void postfixTakesKnownRecipientsFromSwaksAfterARestart() {
        try (Postfix postfix = Postfix.start("bob@a.example")) {
            postfix.stop();
            postfix.resume();
            Run swaks = Swaks.run(
                    postfix.port(), "127.3.2.1", "--from", "ann@example.org", "--to", "bob@a.example,eve@a.example");

            assertThat(swaks.out()).contains("550 5.1.1 <eve@a.example>");
            assertThat(postfix.await("bob@a.example").header("Received").get(0)).contains("127.3.2.1");
        }
    }

    @Test
    void spamdScoresByTheGivenRules() throws IOException {
        try (SpamAssassin spamd = SpamAssassin.start("body PILLS /pills/\nscore PILLS 7");
                Socket socket = new Socket(Ports.LOOPBACK, spamd.port())) {
            socket.getOutputStream().write(Messages.raw("CHECK SPAMC/1.5\n\nSubject: x\n\npills\n"));
            socket.shutdownOutput();
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .contains("; 7.0 /");
        }
    }

    @Test
    void redisComesBackEmpty() {
        try (RedisServer redis = RedisServer.start()) {
            assertThat(redis.cli("incr", "n")).isEqualTo("1");
            redis.stop();
            redis.resume();
            assertThat(redis.cli("incr", "n")).isEqualTo("1");
        }
    }

    @Test
    void haproxyNamesTheClient() {
        try (Primary primary = Primary.start();
                HaProxy proxy = HaProxy.start(primary.port(), 1);
                MailClient client = MailClient.connect(proxy.port(), "127.3.2.1")) {
            assertThat(client.greeting()).startsWith("220");
            assertThat(primary.commands()).anyMatch(line -> line.startsWith("PROXY TCP4 127.3.2.1 "));
        }
    }

    @Test
    void aMissingProgramNamesItsPackage() {
        assertThatThrownBy(() -> Programs.find("no-such-program", "its-package"))
                .hasMessageContaining("its-package");
    }

    private static Message ask(int port, String name) throws IOException {
        return new SimpleResolver(new InetSocketAddress(Ports.LOOPBACK, port))
                .send(Message.newQuery(Record.newRecord(Name.fromString(name, Name.root), Type.A, DClass.IN)));
    }
}
