package org.jamesdnsbl.server.cli;

import org.jamesdnsbl.core.support.UserException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Picks the subcommand, and turns failures into one line and an exit status. */
@Command(
        name = "dnsbl",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        description = "A backup MX with filters for each recipient.")
public final class Main {
    private Main() {}

    public static void main(String[] args) throws ReflectiveOperationException {
        CommandLine line = new CommandLine(new Main());
        if (args.length > 0 && !args[0].startsWith("-")) {
            String name = Character.toUpperCase(args[0].charAt(0)) + args[0].substring(1);
            line.addSubcommand(Class.forName("org.jamesdnsbl.server.cli." + name + "Command"));
        }
        line.setExecutionExceptionHandler((failure, command, parsed) -> {
            if (!(failure instanceof UserException)) {
                throw failure;
            }
            command.getErr().println(failure.getMessage());
            return 1;
        });
        System.exit(line.execute(args));
    }
}
