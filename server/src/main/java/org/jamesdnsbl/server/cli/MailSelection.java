package org.jamesdnsbl.server.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.settings.Values;
import org.jamesdnsbl.core.support.Printable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The ids and filters by which the {@code queue} and {@code held} commands choose mail. */
final class MailSelection {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Parameters(paramLabel = "ID", arity = "0..*", description = "Queue ids, as \"list\" shows them.")
    private List<String> ids = new ArrayList<>();

    @Option(names = "--domain", paramLabel = "DOMAIN", description = "Only recipients at this domain. May be repeated.")
    private List<String> domains = new ArrayList<>();

    @Option(
            names = "--older-than",
            paramLabel = "AGE",
            description = "Only mail that arrived longer ago, such as 30m or 2d.")
    private @Nullable String age;

    MailFilter filter() {
        Set<String> names = domains.stream().map(this::domain).collect(Collectors.toSet());
        return new MailFilter(Set.copyOf(ids), names, Optional.ofNullable(age).map(this::duration));
    }

    /** For commands that cannot be undone, where a forgotten id must not mean everything. */
    MailFilter explicitFilter(boolean all) {
        MailFilter filter = filter();
        if (filter.equals(MailFilter.ALL) != all) {
            throw new ParameterException(
                    spec.commandLine(),
                    all
                            ? "--all goes with no id and no filter"
                            : "Say which mail: an ID, --domain, --older-than, or --all");
        }
        return filter;
    }

    private String domain(String text) {
        return Domains.toAscii(text.startsWith("@") ? text.substring(1) : text)
                .filter(name -> !name.isBlank() && !name.contains("@"))
                .orElseThrow(() -> wrong("--domain", text, "a domain"));
    }

    private Duration duration(String text) {
        try {
            return Values.duration(text);
        } catch (IllegalArgumentException e) {
            throw wrong("--older-than", text, String.valueOf(e.getMessage()));
        }
    }

    private ParameterException wrong(String option, String found, String expected) {
        return new ParameterException(
                spec.commandLine(), option + ": found \"" + Printable.line(found) + "\", expected " + expected);
    }
}
