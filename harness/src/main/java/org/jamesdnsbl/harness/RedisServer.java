package org.jamesdnsbl.harness;

import java.util.List;

/** Debian's redis-server on a loopback port. It saves nothing unless an option says so. */
public final class RedisServer implements AutoCloseable {
    private final Scratch scratch = new Scratch("redis");
    private final int port = Ports.free();
    private final List<String> command;
    private Daemon daemon;

    private RedisServer(List<String> options) {
        command = Programs.concat(
                List.of(
                        Programs.find("redis-server", "redis-server"),
                        "--bind",
                        Ports.LOOPBACK,
                        "--port",
                        String.valueOf(port),
                        "--save",
                        ""),
                options);
        daemon = launch();
    }

    /** @param options more arguments, such as {@code "--requirepass", "secret"} */
    public static RedisServer start(String... options) {
        return new RedisServer(List.of(options));
    }

    private Daemon launch() {
        return new Daemon(command, scratch.root(), scratch.resolve("log"))
                .awaitReady("redis-server", () -> Ports.accepts(port));
    }

    public int port() {
        return port;
    }

    /** As {@code state.redis} takes it. */
    public String url() {
        return "redis://" + Ports.LOOPBACK + ":" + port;
    }

    /** The output of redis-cli. */
    public String cli(String... arguments) {
        List<String> client =
                List.of(Programs.find("redis-cli", "redis-tools"), "-h", Ports.LOOPBACK, "-p", String.valueOf(port));
        return Run.of(Programs.concat(client, List.of(arguments)), "")
                .orFail()
                .out()
                .strip();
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
