package org.jamesdnsbl.harness;

import java.util.ArrayList;
import java.util.List;

/** Debian's rbldnsd, the server behind most public lists, on a loopback port. */
public final class Rbldnsd implements AutoCloseable {
    /**
     * @param type one of rbldnsd's dataset types, such as {@code ip4set}, {@code ip6trie}, {@code dnset} or {@code generic}
     * @param data the dataset's file, in rbldnsd's own syntax
     */
    public record Dataset(String zone, String type, String data) {}

    private final Scratch scratch = new Scratch("rbldnsd");
    private final int port = Ports.free();
    private final Daemon daemon;

    private Rbldnsd(List<Dataset> datasets) {
        List<String> command = new ArrayList<>(List.of(
                Programs.find("rbldnsd", "rbldnsd"),
                "-n",
                "-l",
                "+-",
                "-b",
                Ports.LOOPBACK + "/" + port,
                "-w",
                scratch.root().toString()));
        for (Dataset dataset : datasets) {
            String file = "dataset" + command.size();
            scratch.write(file, dataset.data() + "\n");
            command.add(dataset.zone() + ":" + dataset.type() + ":" + file);
        }
        daemon = new Daemon(command, scratch.root(), scratch.resolve("log"));
    }

    public static Rbldnsd start(Dataset... datasets) {
        Rbldnsd server = new Rbldnsd(List.of(datasets));
        server.daemon.awaitReady("rbldnsd", () -> server.log().contains(" started "));
        return server;
    }

    /** Serves one zone of IPv4 addresses. */
    public static Rbldnsd start(String zone, String ip4set) {
        return start(new Dataset(zone, "ip4set", ip4set));
    }

    public int port() {
        return port;
    }

    public String address() {
        return Ports.LOOPBACK + ":" + port;
    }

    /** Its output, with one line for each query. */
    public String log() {
        return Programs.read(scratch.resolve("log"));
    }

    @Override
    public void close() {
        daemon.kill();
        scratch.close();
    }
}
