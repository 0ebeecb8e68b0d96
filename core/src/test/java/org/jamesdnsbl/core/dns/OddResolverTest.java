package org.jamesdnsbl.core.dns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.harness.DnsServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** The test plays the resolver by hand, to send what no real one would. */
class OddResolverTest {
    @AutoClose
    private DatagramSocket resolver;

    @AutoClose
    private NetworkDns dns;

    private DatagramPacket last;

    @BeforeEach
    void listen() throws IOException {
        resolver = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        resolver.setSoTimeout(20_000);
    }

    private InetSocketAddress address() {
        return (InetSocketAddress) resolver.getLocalSocketAddress();
    }

    private CompletableFuture<DnsAnswer> ask(String name) {
        dns = dns != null ? dns : new NetworkDns(List.of(address()), Duration.ofMinutes(5));
        return dns.lookup(name, RecordType.A);
    }

    private Message query() throws IOException {
        last = new DatagramPacket(new byte[512], 512);
        resolver.receive(last);
        return new Message(Arrays.copyOf(last.getData(), last.getLength()));
    }

    /** @param records as {@code NAME TYPE VALUE} */
    private static byte[] response(int id, String name, int type, String... records) throws IOException {
        Message response = new Message(id);
        response.getHeader().setFlag(Flags.QR);
        response.getHeader().setFlag(Flags.RA);
        response.addRecord(Record.newRecord(Name.fromString(name, Name.root), type, DClass.IN), Section.QUESTION);
        for (String record : records) {
            String[] fields = record.split(" ");
            Name owner = Name.fromString(fields[0], Name.root);
            response.addRecord(
                    Record.fromString(owner, Type.value(fields[1]), DClass.IN, 60, fields[2], Name.root),
                    Section.ANSWER);
        }
        return response.toWire();
    }

    private void send(byte[] datagram) throws IOException {
        resolver.send(new DatagramPacket(datagram, datagram.length, last.getSocketAddress()));
    }

    @Test
    void onlyADatagramWithOurIdAndQuestionIsAnAnswer() throws IOException {
        CompletableFuture<DnsAnswer> answer = ask("host.example");
        Message query = query();
        int id = query.getHeader().getID();

        send(response(id ^ 1, "host.example", Type.A, "host.example A 192.0.2.9"));
        send(response(id, "hose.example", Type.A, "host.example A 192.0.2.9"));
        send(response(id, "host.example", Type.TXT, "host.example A 192.0.2.9"));
        send(query.toWire());
        send(Arrays.copyOf(response(id, "host.example", Type.A), 14));
        send(new byte[1]);
        send(response(id, "HOST.example", Type.A, "host.example A 192.0.2.1"));

        assertThat(answer.join().values()).containsExactly("192.0.2.1");
    }

    @Test
    void onlyRecordsOfTheNameOrBehindItsAliasesCount() throws IOException {
        CompletableFuture<DnsAnswer> answer = ask("a.example");
        send(response(
                query().getHeader().getID(),
                "a.example",
                Type.A,
                "stray.example A 192.0.2.9",
                "c.example A 192.0.2.1",
                "b.example CNAME c.example",
                "a.example CNAME b.example"));
        assertThat(answer.join().values()).containsExactly("192.0.2.1");

        answer = ask("a.example");
        send(response(query().getHeader().getID(), "a.example", Type.A, "stray.example A 192.0.2.9"));
        assertThat(answer.join()).isInstanceOf(DnsAnswer.Absent.class);

        answer = ask("a.example");
        send(response(query().getHeader().getID(), "a.example", Type.A, "a.example CNAME a.example"));
        assertThat(answer.join()).isEqualTo(new DnsAnswer.CouldNotTell("the aliases form a loop"));
    }

    @Test
    void aResolverThatAnswersNothingIsPassedOverUntilItAnswersAPing() throws IOException {
        try (DnsServer standBy = DnsServer.start().add("*.example", "A", "192.0.2.2")) {
            dns = new NetworkDns(List.of(address(), standBy.socketAddress()), Duration.ofSeconds(2));
            assertThat(ask("first.example").join().values()).containsExactly("192.0.2.2");
            assertThat(ask("second.example").join().values()).containsExactly("192.0.2.2");

            List<String> asked = new ArrayList<>();
            Message ping;
            do {
                ping = query();
                asked.add(ping.getQuestion().getName().toString());
            } while (asked.stream().filter("."::equals).count() < 2);
            assertThat(asked).contains("first.example.").doesNotContain("second.example.");
            send(response(ping.getHeader().getID(), ".", Type.NS));

            await().until(() -> {
                ask("third.example");
                return query().getQuestion().getName().toString().equals("third.example.");
            });
        }
    }

    @Test
    void portsKeepChangingButUnansweredQueriesCannotUseUpTheDescriptors() throws IOException {
        Set<Integer> ports = new HashSet<>();
        for (int batch = 0; batch < 170; batch++) {
            for (int i = 0; i < 100; i++) {
                ask("never.example");
            }
            for (int i = 0; i < 100; i++) {
                query();
                ports.add(last.getPort());
            }
        }
        assertThat(ports).hasSize(128);

        CompletableFuture<DnsAnswer> bystander = ask("host.example");
        send(response(query().getHeader().getID(), "host.example", Type.A, "host.example A 192.0.2.1"));
        assertThat(bystander.join().values()).containsExactly("192.0.2.1");
    }
}
