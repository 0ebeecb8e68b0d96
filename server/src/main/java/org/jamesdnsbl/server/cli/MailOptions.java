package org.jamesdnsbl.server.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.settings.Values;
import org.jamesdnsbl.core.support.Printable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The filters by which the {@code queue} and {@code held} commands choose mail. */
final class MailOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--to",
            paramLabel = "ADDRESS",
            description = "Only this recipient, or those at this domain. May be repeated.")
    private List<String> to = new ArrayList<>();

    @Option(
            names = "--from",
            paramLabel = "ADDRESS",
            description = "Only mail from this envelope sender or domain, or from '<>'. May be repeated.")
    private List<String> from = new ArrayList<>();

    @Option(
            names = "--reason",
            paramLabel = "TEXT",
            description = "Only mail whose reason, as \"list\" shows it, has this text.")
    private @Nullable String reason;

    @Option(names = "--domain", paramLabel = "DOMAIN", description = "Only recipients at this domain. May be repeated.")
    private List<String> domains = new ArrayList<>();

    @Option(
            names = "--older-than",
            paramLabel = "AGE",
            description = "Only mail that arrived longer ago, such as 30m or 2d.")
    private @Nullable String age;

    MailFilter filter(List<String> ids) {
        if (reason != null && reason.isBlank()) {
            throw wrong("--reason", reason, "part of a reason");
        }
        Set<String> names = domains.stream()
                .map(text -> domain("--domain", text, "a domain"))
                .collect(Collectors.toSet());
        return new MailFilter(Set.copyOf(ids), names, Optional.ofNullable(age).map(this::duration))
                .between(parties("--from", from), parties("--to", to))
                .because(reason == null ? "" : reason);
    }

    private Set<String> parties(String option, List<String> given) {
        return given.stream().map(text -> party(option, text.strip())).collect(Collectors.toSet());
    }

    private String party(String option, String text) {
        if (text.equals("<>")) {
            return Address.NULL.key();
        }
        String bare = text.startsWith("<") && text.endsWith(">") ? text.substring(1, text.length() - 1) : text;
        return bare.lastIndexOf('@') > 0 && !bare.startsWith("*@")
                ? Address.of(bare).key()
                : domain(option, bare, "an address or a domain");
    }

    private String domain(String option, String text, String expected) {
        return Domains.toAscii(text.replaceFirst("^\\*?@", ""))
                .filter(name -> !name.isBlank() && !name.contains("@"))
                .orElseThrow(() -> wrong(option, text, expected));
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
