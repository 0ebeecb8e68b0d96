package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.util.List;
import org.jamesdnsbl.core.autowhite.AutoWhiteFiles;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.config.LoadedPolicy;
import org.jamesdnsbl.core.config.PolicyLoader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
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

    @Override
    public void run() {
        LoadedPolicy loaded = PolicyLoader.load(places.folders().conf());
        places.settings();
        PrintWriter out = spec.commandLine().getOut();
        loaded.print(line -> out.append(line).append('\n'));
        out.flush();
        PrintWriter err = spec.commandLine().getErr();
        loaded.warnings().forEach(err::println);
        List<AutoWhiteRule> autoWhite = loaded.policy().autoWhiteRules();
        AutoWhiteFiles.problems(places.folders(), autoWhite).forEach(err::println);
    }
}
