package org.jamesdnsbl.harness;

import java.nio.file.Path;
import java.util.List;

/** Debian's HAProxy in front of a loopback port. It connects from 127.0.0.1 and names the client in a PROXY header. */
public final class HaProxy implements AutoCloseable {
    private static final String CONFIGURATION = """
            global
              maxconn 200
            listen smtp
              mode tcp
              bind 127.0.0.1:%d
              timeout connect 5s
              timeout client 60s
              timeout server 60s
              server mx 127.0.0.1:%d %s
            """;

    private final Scratch scratch = new Scratch("haproxy");
    private final int port = Ports.free();
    private final Daemon daemon;

    private HaProxy(int target, int version) {
        Path file = scratch.write(
                "haproxy.cfg", CONFIGURATION.formatted(port, target, version == 1 ? "send-proxy" : "send-proxy-v2"));
        daemon = new Daemon(
                        List.of(Programs.find("haproxy", "haproxy"), "-db", "-f", file.toString()),
                        scratch.root(),
                        scratch.resolve("log"))
                .awaitReady("haproxy", () -> Ports.accepts(port));
    }

    /** @param version of the PROXY protocol, 1 or 2 */
    public static HaProxy start(int targetPort, int version) {
        return new HaProxy(targetPort, version);
    }

    public int port() {
        return port;
    }

    @Override
    public void close() {
        daemon.kill();
        scratch.close();
    }
}
