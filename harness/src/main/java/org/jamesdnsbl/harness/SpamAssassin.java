package org.jamesdnsbl.harness;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Debian's spamd on a loopback port, with local tests only. */
public final class SpamAssassin implements AutoCloseable {
    /** The test string to which the stock rules give 1000 points. */
    public static final String GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";

    private final Scratch scratch = new Scratch("spamd");
    private final int port = Ports.free();
    private final Daemon daemon;

    private SpamAssassin(@Nullable String rules) {
        List<String> command = new ArrayList<>(List.of(
                Programs.find("spamd", "spamd"),
                "--local",
                "--nouser-config",
                "--listen=" + Ports.LOOPBACK + ":" + port,
                "--max-children=2",
                "--syslog=stderr",
                "--cf=use_bayes 0",
                "--cf=dns_available no"));
        if (rules != null) {
            scratch.write("site/check.pre", "loadplugin Mail::SpamAssassin::Plugin::Check\n");
            scratch.write("rules/test.cf", rules + "\n");
            command.add("--configpath=" + scratch.resolve("rules"));
            command.add("--siteconfigpath=" + scratch.resolve("site"));
        }
        daemon = new Daemon(command, scratch.root(), scratch.resolve("log"));
    }

    /** With the rules that Debian ships, which take some seconds to load. */
    public static SpamAssassin start() {
        return new SpamAssassin(null).ready();
    }

    /** With only these rules, such as {@code body PILLS /pills/} and {@code score PILLS 7}. Quick to start. */
    public static SpamAssassin start(String rules) {
        return new SpamAssassin(rules).ready();
    }

    private SpamAssassin ready() {
        daemon.awaitReady("spamd", () -> log().contains("spawned child process"));
        return this;
    }

    public int port() {
        return port;
    }

    public String address() {
        return Ports.LOOPBACK + ":" + port;
    }

    public String log() {
        return Programs.read(scratch.resolve("log"));
    }

    @Override
    public void close() {
        daemon.kill();
        scratch.close();
    }
}
