package org.jamesdnsbl.server.cli;

import java.time.Instant;
import java.util.Comparator;
import java.util.Locale;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.tokens.TokenFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dnsbl token}. */
@Command(name = "token", description = "Manage customers' keys to the page. A running server notices at once.")
final class TokenCommand {
    private static final String CONTEXT_HELP = "The context's dotted name, such as customers.shop.";

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Command(
            name = "add",
            description = "Print a new token for the mail of this context and those below it. It replaces the"
                    + " context's last one, and cannot be shown again.")
    void add(@Parameters(paramLabel = "CONTEXT", description = CONTEXT_HELP) String name) {
        Policy policy = PolicyLoader.load(places.folders()).policy();
        String context =
                policy.context(name).orElseThrow(() -> unknown(policy, name)).name();
        if (policy.customers().keySet().stream().noneMatch(customer -> customer.isWithin(context))) {
            spec.commandLine()
                    .getErr()
                    .println("warning: neither " + context
                            + " nor a context below it has \"relay\", so this token shows no mail");
        }
        spec.commandLine().getOut().println(new TokenFile(places.folders().writableData()).add(context, Instant.now()));
    }

    private UserException unknown(Policy policy, String name) {
        String hint = policy.customers().keySet().stream()
                .map(Customer::name)
                .filter(dotted -> dotted.endsWith("." + name.toLowerCase(Locale.ROOT)))
                .findFirst()
                .map(dotted -> "did you mean " + dotted + "?")
                .orElse("see: dnsbl customer list");
        return new UserException(
                places.folders().policyFile() + ": there is no context \"" + Printable.line(name) + "\"; " + hint);
    }

    @Command(name = "list", description = "Show the contexts that have a token, and when each was made.")
    void list() {
        TokenFile file = new TokenFile(places.folders().data());
        file.unreadable().forEach(spec.commandLine().getErr()::println);
        file.grants().stream()
                .sorted(Comparator.comparing(TokenFile.Grant::context))
                .forEach(grant -> spec.commandLine().getOut().println(grant.context() + "  " + grant.made()));
    }

    @Command(name = "remove", description = "End a context's token.")
    void remove(@Parameters(paramLabel = "CONTEXT", description = CONTEXT_HELP) String name) {
        if (!new TokenFile(places.folders().data()).remove(name)) {
            throw new UserException("\"" + Printable.line(name) + "\" has no token; see: dnsbl token list");
        }
        spec.commandLine().getOut().println("removed the token of " + name.toLowerCase(Locale.ROOT));
    }
}
