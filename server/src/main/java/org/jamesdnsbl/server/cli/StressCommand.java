package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.jamesdnsbl.core.config.PolicyLoader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The milter's {@code -s}: shows that reloading leaks no memory. */
@Command(
        name = "stress",
        hidden = true,
        description = "Load and discard the configuration in a loop, printing heap use each second. Also: -s.")
public final class StressCommand implements Runnable {
    private static final Duration REPORT_EVERY = Duration.ofSeconds(1);

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Option(names = "--loads", paramLabel = "N", description = "Stop after N loads. Default: go on until interrupted.")
    private long maxLoads = Long.MAX_VALUE;

    @Override
    public void run() {
        if (maxLoads < 1) {
            throw new ParameterException(spec.commandLine(), "--loads needs a number above zero");
        }
        PrintWriter out = spec.commandLine().getOut();
        long nextReport = System.nanoTime();
        // Java ignores SIGPIPE, so the loop itself must notice that nobody reads on, as in: dnsbl -s | head
        for (long loads = 1; loads <= maxLoads && !out.checkError() && !System.out.checkError(); loads++) {
            PolicyLoader.load(places.folders().conf());
            if (System.nanoTime() - nextReport >= 0 || loads == maxLoads) {
                System.gc();
                long used =
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
                out.println("load " + loads + ": " + (used >> 10) + " KB of heap in use");
                nextReport = System.nanoTime() + REPORT_EVERY.toNanos();
            }
        }
    }
}
