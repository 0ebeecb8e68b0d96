package org.jamesdnsbl.server.cli;

import java.io.ByteArrayOutputStream;
import java.io.Console;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import org.jamesdnsbl.core.accounts.AccountFile;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jamesdnsbl.core.support.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dnsbl user}. */
@Command(name = "user", description = "Manage the accounts for SMTP AUTH. A running server notices at once.")
public final class UserCommand {
    private static final String NAME_HELP = "The login: one word, often a mail address. Case is ignored.";

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Command(
            name = "add",
            description = "Add an account, or change its password. The password is asked for on the terminal, or else"
                    + " is the first line of standard input.")
    void add(@Parameters(paramLabel = "NAME", description = NAME_HELP) String name) {
        if (!AccountFile.isLogin(name)) {
            throw new ParameterException(spec.commandLine(), AccountFile.whyNoLogin(name));
        }
        boolean added = accounts().put(name, readPassword());
        print((added ? "added " : "changed the password of ") + name.toLowerCase(Locale.ROOT));
    }

    @Command(name = "remove", description = "Remove an account. A session that has logged in goes on.")
    void remove(@Parameters(paramLabel = "NAME", description = NAME_HELP) String name) {
        if (!accounts().remove(name)) {
            throw new UserException("there is no account \"" + Printable.line(name) + "\"; see: dnsbl user list");
        }
        print("removed " + name.toLowerCase(Locale.ROOT));
    }

    @Command(name = "list", description = "Show the logins, one a line.")
    void list() {
        accounts().logins().forEach(this::print);
    }

    /** Java 22 to 24 offer a console even for a pipe, unless they are asked for the plain one. */
    @SuppressWarnings("SystemConsoleNull")
    private static String readPassword() {
        System.setProperty("jdk.console", "java.base");
        Console terminal = System.console();
        return terminal == null ? firstLineOfInput() : askTwice(terminal);
    }

    private static String askTwice(Console terminal) {
        char[] first = terminal.readPassword("Password: ");
        if (first == null || !Arrays.equals(first, terminal.readPassword("The same again: "))) {
            throw new UserException("the two passwords differ; nothing was changed");
        }
        return new String(first);
    }

    /** Blanks belong to the password; a line ending or a byte-order mark does not. */
    private static String firstLineOfInput() {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try {
            for (int next = System.in.read(); next >= 0 && next != '\n'; next = System.in.read()) {
                line.write(next);
                if (line.size() > 2 * AccountFile.MAX_PASSWORD_BYTES) {
                    break;
                }
            }
        } catch (IOException e) {
            throw new UserException("cannot read the password from standard input: " + Failures.describe(e), e);
        }
        return TextDecoder.decode(line.toByteArray()).replaceFirst("\r$", "");
    }

    private AccountFile accounts() {
        return new AccountFile(places.folders().data());
    }

    private void print(String line) {
        spec.commandLine().getOut().println(line);
    }
}
