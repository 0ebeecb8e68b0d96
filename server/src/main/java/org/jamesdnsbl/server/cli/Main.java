package org.jamesdnsbl.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Picks the subcommand, and turns failures into one line and an exit status. */
@Command(
        name = "dnsbl",
        description = "A backup MX with DNS lists, sender lists and content rules for each recipient.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {
            "",
            "The milter's flags work too: -c (check), -e 'FROM|TO' (explain), and -s (load the configuration in a loop, printing heap use).",
            "Every command takes --conf-dir DIR, --data-dir DIR and --help.",
            "Exit status: 0 done, 1 bad configuration or failed job, 2 wrong call."
        })
public final class Main {
    private static final int FAILED = 1;
    private static final int WRONG_CALL = 2;

    private static final List<Map.Entry<String, Class<?>>> COMMANDS = List.of(
            Map.entry("serve", ServeCommand.class),
            Map.entry("check", CheckCommand.class),
            Map.entry("explain", ExplainCommand.class),
            Map.entry("scan", ScanCommand.class),
            Map.entry("trace", TraceCommand.class),
            Map.entry("queue", QueueCommand.class),
            Map.entry("held", HeldCommand.class),
            Map.entry("backup", BackupCommand.class),
            Map.entry("customer", CustomerCommand.class),
            Map.entry("import", ImportCommand.class),
            Map.entry("user", UserCommand.class),
            Map.entry("token", TokenCommand.class),
            Map.entry("verify", VerifyCommand.class),
            Map.entry("autowhite", AutowhiteCommand.class),
            Map.entry("init", InitCommand.class),
            Map.entry("doctor", DoctorCommand.class),
            Map.entry("demo", DemoCommand.class),
            Map.entry("completion", CompletionCommand.class),
            Map.entry("stress", StressCommand.class));

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] args) {
        PrintWriter out = new PrintWriter(System.out, true, UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, UTF_8);
        int status = run(List.of(args), out, err);
        if (out.checkError() && status == 0) {
            err.println("dnsbl: the output could not be written");
            status = FAILED;
        }
        err.flush();
        System.exit(status);
    }

    static int run(List<String> given, PrintWriter out, PrintWriter err) {
        List<String> args;
        try {
            args = ShortFlags.expand(given);
        } catch (IllegalArgumentException e) {
            err.println("dnsbl: " + e.getMessage());
            return WRONG_CALL;
        }
        CommandLine line =
                commandLine(args.isEmpty() ? "" : args.get(0)).setOut(out).setErr(err);
        if (args.isEmpty()) {
            line.usage(err);
            return WRONG_CALL;
        }
        return line.execute(args.toArray(String[]::new));
    }

    /** Reading every command's annotations would double the time of a short job, so only what is needed is read. */
    private static CommandLine commandLine(String first) {
        CommandLine line = new CommandLine(new Main());
        boolean all = first.equals("completion")
                || COMMANDS.stream().noneMatch(command -> command.getKey().equals(first));
        COMMANDS.stream()
                .filter(command -> all || command.getKey().equals(first))
                .forEach(command -> line.addSubcommand(command.getValue()));
        line.getCommandSpec().version("james-dnsbl " + Main.class.getPackage().getImplementationVersion());
        return line.setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setParameterExceptionHandler((mistake, args) -> {
                    PrintWriter err = mistake.getCommandLine().getErr();
                    err.println("dnsbl: " + mistake.getMessage());
                    CommandLine.UnmatchedArgumentException.printSuggestions(mistake, err);
                    err.println(
                            "See \"" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help\".");
                    return WRONG_CALL;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    Throwable cause = Failures.unwrap(failure);
                    if (!(cause instanceof UserException || cause instanceof IOException)) {
                        throw failure;
                    }
                    command.getErr().println(cause instanceof UserException ? cause.getMessage() : "dnsbl: " + cause);
                    return FAILED;
                });
    }
}
