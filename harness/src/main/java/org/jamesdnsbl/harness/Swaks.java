package org.jamesdnsbl.harness;

import java.util.List;

/** Debian's swaks as the client. */
public final class Swaks {
    private Swaks() {}

    /** Runs it against a loopback port from a 127.x source address. The dialogue is in {@link Run#out()}. */
    public static Run run(int port, String source, String... arguments) {
        List<String> command = List.of(
                Programs.find("swaks", "swaks"),
                "--server",
                Ports.LOOPBACK + ":" + port,
                "--local-interface",
                source,
                "--ehlo",
                "client.example.org");
        return Run.of(Programs.concat(command, List.of(arguments)), "");
    }
}
