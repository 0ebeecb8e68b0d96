package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Debian's postsrsd, which is built on libsrs2, on two loopback ports. */
public final class PostSrsd implements AutoCloseable {
    private final Scratch scratch = new Scratch("postsrsd");
    private final int forwardPort = Ports.free();
    private final int reversePort = Ports.free();
    private final Daemon daemon;

    private PostSrsd(Path secrets, String domain) {
        List<String> command = List.of(
                Programs.find("postsrsd", "postsrsd"),
                "-s" + secrets,
                "-d" + domain,
                "-l" + Ports.LOOPBACK,
                "-f" + forwardPort,
                "-r" + reversePort);
        daemon = new Daemon(command, scratch.root(), scratch.resolve("log"))
                .awaitReady("postsrsd", () -> Ports.accepts(reversePort));
    }

    public static PostSrsd start(Path secrets, String domain) {
        return new PostSrsd(secrets, domain);
    }

    public Optional<String> forward(String sender) {
        return ask(forwardPort, sender);
    }

    public Optional<String> reverse(String recipient) {
        return ask(reversePort, recipient);
    }

    /** By Postfix's tcp_table(5). */
    private static Optional<String> ask(int port, String key) {
        String reply = Io.get(() -> {
            try (Socket socket = new Socket(Ports.LOOPBACK, port)) {
                socket.setSoTimeout((int) Waiting.PATIENCE.toMillis());
                socket.getOutputStream().write(("get " + URLEncoder.encode(key, UTF_8) + "\n").getBytes(UTF_8));
                return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
            }
        });
        return reply.startsWith("200 ")
                ? Optional.of(URLDecoder.decode(reply.substring(4).replace("+", "%2B"), UTF_8))
                : Optional.empty();
    }

    @Override
    public void close() {
        daemon.kill();
        scratch.close();
    }
}
