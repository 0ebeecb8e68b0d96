package org.jamesdnsbl.server.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Print the completion script for bash and zsh.",
        footer = "%nTo use it now: source <(dnsbl completion)")
final class CompletionCommand implements Runnable {
    @Mixin
    @SuppressWarnings("UnusedVariable") // Every command takes the folders, so that a wrapper may always pass them.
    private Places places;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        spec.commandLine()
                .getOut()
                .println(AutoComplete.bash("dnsbl", spec.root().commandLine()));
    }
}
