package org.jamesdnsbl.harness;

import java.net.InetSocketAddress;
import java.util.List;

/** Debian's unbound on a loopback port. It forwards every name that it does not hold to a {@link DnsServer}. */
public final class Unbound implements AutoCloseable {
    private static final String CONF = """
            server:
              interface: 127.0.0.1@%d
              username: ""
              chroot: ""
              directory: "%s"
              pidfile: ""
              use-syslog: no
              do-ip6: no
              do-not-query-localhost: no
              module-config: "iterator"
              local-zone: "test." nodefault
              %s
            forward-zone:
              name: "."
              forward-addr: 127.0.0.1@%d
            """;

    private final Scratch scratch = new Scratch("unbound");
    private final int port = Ports.free();
    private Daemon daemon;

    private Unbound(DnsServer upstream, String options) {
        scratch.write("unbound.conf", CONF.formatted(port, scratch.root(), options, upstream.port()));
        daemon = launch();
    }

    /** @param options more lines for the {@code server} clause */
    public static Unbound start(DnsServer upstream, String... options) {
        return new Unbound(upstream, String.join("\n", options));
    }

    private Daemon launch() {
        List<String> command = List.of(
                Programs.find("unbound", "unbound"),
                "-d",
                "-c",
                scratch.resolve("unbound.conf").toString());
        return new Daemon(command, scratch.root(), scratch.resolve("log"))
                .awaitReady("unbound", () -> Ports.accepts(port));
    }

    public InetSocketAddress socketAddress() {
        return new InetSocketAddress(Ports.LOOPBACK, port);
    }

    public void stop() {
        daemon.kill();
    }

    /** Starts again on the same port. */
    public void resume() {
        if (!daemon.handle().isAlive()) {
            daemon = launch();
        }
    }

    @Override
    public void close() {
        stop();
        scratch.close();
    }
}
