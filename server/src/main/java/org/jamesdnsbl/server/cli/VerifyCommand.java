package org.jamesdnsbl.server.cli;

import java.time.Clock;
import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.smtp.SmtpConnection;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.verify.RecipientMemory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dnsbl verify}. */
@Command(name = "verify", description = "Manage what is remembered of the primaries' recipients.")
public final class VerifyCommand {
    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Command(
            name = "forget",
            description = "Forget whether recipients exist, on every node. A running server asks the primary anew.")
    void forget(
            @Parameters(
                            paramLabel = "ADDRESS|DOMAIN",
                            arity = "1..*",
                            description = "One recipient, or all of a domain (not of its subdomains).")
                    List<String> targets) {
        List<String> scopes = targets.stream().map(this::scopeOf).toList();
        DataFolder.require(places.folders().data());
        try (Backing backing = Backing.forCommand(places.folders(), places.settings(), Clock.systemUTC())) {
            RecipientMemory memory = new RecipientMemory(backing);
            for (String scope : scopes) {
                int count = memory.forget(scope);
                spec.commandLine()
                        .getOut()
                        .println(scope + ": forgot " + count + (count == 1 ? " recipient" : " recipients"));
            }
            backing.requireShared();
        }
    }

    private String scopeOf(String target) {
        Address address = Address.of(target.contains("@") ? target : "@" + target);
        if (!address.domain().matches("[a-z0-9_][a-z0-9_.-]*|\\[.+]") || !SmtpConnection.isOneLine(target)) {
            throw new ParameterException(
                    spec.commandLine(),
                    "found \"" + Printable.line(target)
                            + "\", expected an address such as bob@example.com, or a domain");
        }
        return address.local().isEmpty() ? address.domain() : address.key();
    }
}
