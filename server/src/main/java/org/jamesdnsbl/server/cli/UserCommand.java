package org.jamesdnsbl.server.cli;

import java.util.Locale;
import org.jamesdnsbl.core.accounts.AccountFile;
import org.jamesdnsbl.core.support.Printable;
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
        boolean added =
                accounts().put(name, PasswordPrompt.read(spec.commandLine().getErr()));
        print((added ? "added " : "changed the password of ") + name.toLowerCase(Locale.ROOT));
    }

    @Command(
            name = "remove",
            description = "Remove an account. A session that has logged in with it can start no further message.")
    void remove(@Parameters(paramLabel = "NAME", description = NAME_HELP) String name) {
        if (!storedAccounts().remove(name)) {
            throw new UserException("there is no account \"" + Printable.line(name) + "\"; see: dnsbl user list");
        }
        print("removed " + name.toLowerCase(Locale.ROOT));
    }

    @Command(name = "list", description = "Show the logins, one a line.")
    void list() {
        storedAccounts().logins().forEach(this::print);
    }

    private AccountFile accounts() {
        return new AccountFile(places.folders().data());
    }

    private AccountFile storedAccounts() {
        return new AccountFile(DataFolder.require(places.folders().data()));
    }

    private void print(String line) {
        spec.commandLine().getOut().println(line);
    }
}
