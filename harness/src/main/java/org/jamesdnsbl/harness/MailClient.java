package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocket;

/**
 * One SMTP connection to a loopback port. A reply comes back as text, its lines joined by {@code \n}; it is empty if the
 * server closed the connection.
 */
public final class MailClient implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 60_000;

    private final Wire wire;
    private String greeting = "";

    private MailClient(Wire wire) {
        this.wire = wire;
    }

    /** Connects from a source address (any 127.x.y.z, or ::1), and neither reads nor writes. */
    public static MailClient open(int port, String source) {
        return Io.get(() -> {
            Socket socket = new Socket();
            try {
                socket.bind(new InetSocketAddress(source, 0));
                socket.connect(
                        new InetSocketAddress(source.contains(":") ? "::1" : Ports.LOOPBACK, port), TIMEOUT_MILLIS);
                socket.setSoTimeout(TIMEOUT_MILLIS);
                return new MailClient(new Wire(socket));
            } catch (IOException e) {
                socket.close();
                throw e;
            }
        });
    }

    /** Connects, reads the greeting and, if that is 220, says EHLO. */
    public static MailClient connect(int port, String source) {
        MailClient client = open(port, source);
        client.greeting = client.reply();
        if (client.greeting.startsWith("220")) {
            client.ehlo();
        }
        return client;
    }

    public String greeting() {
        return greeting;
    }

    public String ehlo() {
        return ask("EHLO client.example.org");
    }

    public String ask(String command) {
        Io.run(() -> wire.writeLine(command));
        return reply();
    }

    /** Sends the commands in one packet, then reads a reply to each. */
    public List<String> pipeline(String... commands) {
        write((String.join("\r\n", commands) + "\r\n").getBytes(UTF_8));
        return Stream.generate(this::reply).limit(commands.length).toList();
    }

    public MailClient write(byte[] bytes) {
        Io.run(() -> wire.write(bytes));
        return this;
    }

    public String reply() {
        List<String> lines = new ArrayList<>();
        String line;
        do {
            line = Io.get(wire::readLine).stripTrailing();
            lines.add(line);
        } while (line.startsWith("-", 3));
        return String.join("\n", lines);
    }

    /** STARTTLS, the handshake and a new EHLO. */
    public MailClient startTls() {
        expect("220", ask("STARTTLS"));
        handshake().ehlo();
        return this;
    }

    /** Only the handshake, for a test that sent STARTTLS itself. */
    public MailClient handshake() {
        Io.run(() -> wire.startTls(true));
        return this;
    }

    public Certificate serverCertificate() {
        return Io.get(() -> ((SSLSocket) wire.socket()).getSession().getPeerCertificates()[0]);
    }

    /** The reply to AUTH PLAIN. */
    public String auth(String login, String password) {
        return ask(
                "AUTH PLAIN " + Base64.getEncoder().encodeToString(("\0" + login + "\0" + password).getBytes(UTF_8)));
    }

    /** AUTH PLAIN, which must succeed. */
    public MailClient login(String login, String password) {
        expect("235", auth(login, password));
        return this;
    }

    /** MAIL FROM, which must succeed. The null sender is the empty string. */
    public MailClient from(String sender) {
        expect("250", ask("MAIL FROM:<" + sender + ">"));
        return this;
    }

    /** The reply to RCPT TO. */
    public String rcpt(String recipient) {
        return ask("RCPT TO:<" + recipient + ">");
    }

    /** Sends a message that ends in CRLF, dot-stuffed, and returns the reply to its end. */
    public String data(byte[] message) {
        expect("354", ask("DATA"));
        String stuffed = ("\r\n" + new String(message, ISO_8859_1))
                .replace("\r\n.", "\r\n..")
                .substring(2);
        return write((stuffed + ".\r\n").getBytes(ISO_8859_1)).reply();
    }

    /** A whole transaction, in which every recipient must be accepted. Returns the reply to the end of the message. */
    public String send(String sender, byte[] message, String... recipients) {
        from(sender);
        for (String recipient : recipients) {
            expect("250", rcpt(recipient));
        }
        return data(message);
    }

    private static void expect(String code, String reply) {
        if (!reply.startsWith(code)) {
            throw new AssertionError("expected " + code + ", got: " + reply);
        }
    }

    @Override
    public void close() {
        Io.run(wire::close);
    }
}
