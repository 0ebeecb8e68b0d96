package org.jamesdnsbl.server.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.jamesdnsbl.server.demo.Demo;
import org.jamesdnsbl.server.log.LogSetup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description =
                "Take a short tour: the real server, a DNS list and two primaries on loopback. It needs no set-up and no network, and uses neither folder.")
final class DemoCommand implements Callable<Integer> {
    @Mixin
    @SuppressWarnings("UnusedVariable") // Every command takes the folders, so that a wrapper may always pass them.
    private Places places;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        LogSetup.errorsOnly();
        Demo.play(spec.commandLine().getOut());
        return 0;
    }
}
