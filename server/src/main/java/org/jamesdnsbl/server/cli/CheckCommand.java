package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.autowhite.AutoWhiteFiles;
import org.jamesdnsbl.core.config.LoadedPolicy;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.support.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Loads both configuration files as the server would, and prints the policy's canonical text. */
@Command(
        name = "check",
        description = {
            "Check the configuration, and print it in canonical form. Also: -c.",
            "Includes and DCC files are expanded. Warnings go to stderr. Nothing is written, and no network is asked."
        })
public final class CheckCommand implements Runnable {
    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Option(names = "--strict", description = "Exit 1 for a warning too.")
    private boolean strict;

    @Override
    public void run() {
        LoadedPolicy loaded = PolicyLoader.load(places.folders());
        new StartRehearsal(places.folders(), places.settings()).run();
        PrintWriter out = spec.commandLine().getOut();
        loaded.print(line -> out.append(line).append('\n'));
        out.flush();
        List<String> warnings = new ArrayList<>(loaded.warnings());
        warnings.addAll(
                AutoWhiteFiles.problems(places.folders(), loaded.policy().autoWhiteRules()));
        warnings.forEach(spec.commandLine().getErr()::println);
        if (!loaded.errors().isEmpty()) {
            throw new UserException(String.join("\n", loaded.errors()));
        }
        if (strict && !warnings.isEmpty()) {
            throw new UserException("dnsbl: with --strict, a warning is a failure");
        }
    }
}
