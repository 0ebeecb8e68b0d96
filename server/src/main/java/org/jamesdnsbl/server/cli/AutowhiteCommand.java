package org.jamesdnsbl.server.cli;

import java.io.BufferedWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.autowhite.AutoWhiteEditor;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.autowhite.Correspondent;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.context.Context;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dnsbl autowhite}. */
@Command(
        name = "autowhite",
        description = "Show or edit the autowhite files, whether or not the server runs.",
        footer = "%nWHICH is a file's name as in dnsbl.conf, a context's name, or a customer's domain.")
public final class AutowhiteCommand {
    private static final String WORDS = "[WHICH] ADDRESS";

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Command(name = "list", description = "Show the entries in force: address, time of the last message, file.")
    void list(
            @Parameters(paramLabel = "WHICH", arity = "0..1", description = "A file, context or domain. Default: all.")
                    Optional<String> which,
            @Option(names = "--json", description = "One JSON object a line.") boolean json) {
        PrintWriter out = new PrintWriter(new BufferedWriter(spec.commandLine().getOut()));
        withFiles(which, files -> {
            requireDataFolder(files);
            for (AutoWhiteEditor file : files) {
                List<String> complaints = file.list(entry -> out.println(describe(entry, file, json)));
                out.flush();
                complaints.forEach(spec.commandLine().getErr()::println);
            }
        });
    }

    private static String describe(Correspondent entry, AutoWhiteEditor file, boolean json) {
        Instant time = Instant.ofEpochSecond(entry.lastMessage());
        if (!json) {
            return entry.address() + "\t" + time + "\t" + file.name();
        }
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("address", entry.address());
        fields.put("last_message", time);
        fields.put("file", file.name());
        return Json.of(fields);
    }

    @Command(name = "add", description = "Make addresses white, as if they had been written to just now.")
    void add(
            @Parameters(
                            paramLabel = WORDS,
                            arity = "1..*",
                            description = "A file, context or domain, if there are several files; then the addresses.")
                    List<String> words) {
        List<String> addresses = addressesOf(words);
        withFiles(whichOf(words), files -> {
            if (files.size() > 1) {
                throw wrongCall("name the file before the address; there are " + names(files));
            }
            files.get(0).add(addresses);
            addresses.forEach(
                    address -> print("added " + address + " to " + files.get(0).path()));
        });
    }

    @Command(name = "remove", description = "Take addresses out, on every node.")
    void remove(
            @Parameters(
                            paramLabel = WORDS,
                            arity = "1..*",
                            description = "A file, context or domain, unless all files are meant; then the addresses.")
                    List<String> words) {
        List<String> addresses = addressesOf(words);
        Set<String> missing = new LinkedHashSet<>(addresses);
        withFiles(whichOf(words), files -> {
            requireDataFolder(files);
            for (AutoWhiteEditor file : files) {
                for (String address : addresses) {
                    if (file.remove(address)) {
                        missing.remove(address);
                        print("removed " + address + " from " + file.path());
                    }
                }
            }
        });
        if (!missing.isEmpty()) {
            throw new UserException("there is no entry for " + String.join(", ", missing));
        }
    }

    private void requireDataFolder(List<AutoWhiteEditor> files) {
        Path data = places.folders().data();
        if (files.stream()
                .anyMatch(file -> file.path().startsWith(data.toAbsolutePath().normalize()))) {
            DataFolder.require(data);
        }
    }

    private void withFiles(Optional<String> which, Consumer<List<AutoWhiteEditor>> action) {
        Folders folders = places.folders();
        Policy policy = PolicyLoader.load(folders).policy();
        if (policy.autoWhiteRules().isEmpty()) {
            throw new UserException(folders.policyFile() + ": found no autowhite statement");
        }
        try (Backing backing = Backing.forCommand(folders, places.settings(), Clock.systemUTC())) {
            List<AutoWhiteEditor> all = AutoWhiteEditor.of(folders, backing, policy.autoWhiteRules());
            action.accept(which.map(word -> List.of(choose(word, all, policy))).orElse(all));
            backing.requireShared();
        }
    }

    private AutoWhiteEditor choose(String word, List<AutoWhiteEditor> files, Policy policy) {
        Optional<AutoWhiteRule> rule = policy.autoWhiteRules().stream()
                .filter(each -> each.file().equals(word))
                .findFirst()
                .or(() -> contextOf(word, policy).flatMap(Context::autoWhite));
        return files.stream()
                .filter(file -> rule.map(file.rules()::contains)
                        .orElseGet(() -> file.path().toString().equals(word)))
                .findFirst()
                .orElseThrow(() -> wrongCall("found \"" + Printable.line(word)
                        + "\", expected a context or domain with autowhite, or a file: " + names(files)));
    }

    /** By dotted name; else by own name or by domain, if only one context has it. */
    private static Optional<Context> contextOf(String word, Policy policy) {
        String name = word.toLowerCase(Locale.ROOT);
        String domain = Domains.toAscii(word).orElse(name);
        List<Context> named = withDescendants(policy.topLevel())
                .filter(context -> context.name().endsWith("." + name))
                .toList();
        boolean listed = withDescendants(policy.topLevel())
                .anyMatch(context -> context.recipients().contains(domain));
        return policy.context(name)
                .or(() -> listed
                        ? Optional.of(policy.select(Address.NULL, Address.of("@" + domain))
                                .context())
                        : Optional.empty())
                .or(() -> named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty());
    }

    private static Stream<Context> withDescendants(List<Context> contexts) {
        return contexts.stream()
                .flatMap(context -> Stream.concat(Stream.of(context), withDescendants(context.children())));
    }

    private static Optional<String> whichOf(List<String> words) {
        return words.size() > 1 && !words.get(0).contains("@") ? Optional.of(words.get(0)) : Optional.empty();
    }

    private List<String> addressesOf(List<String> words) {
        return words.stream()
                .skip(whichOf(words).isPresent() ? 1 : 0)
                .map(word -> Correspondent.keyOf(Address.of(word))
                        .orElseThrow(() -> wrongCall(
                                "found \"" + Printable.line(word) + "\", expected an address such as ann@example.org")))
                .toList();
    }

    private static String names(List<AutoWhiteEditor> files) {
        return files.stream().map(AutoWhiteEditor::name).collect(Collectors.joining(", "));
    }

    private ParameterException wrongCall(String message) {
        return new ParameterException(spec.commandLine(), message);
    }

    private void print(String line) {
        spec.commandLine().getOut().println(line);
    }
}
