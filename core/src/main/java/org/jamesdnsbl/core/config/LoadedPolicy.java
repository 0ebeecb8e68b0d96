package org.jamesdnsbl.core.config;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.PolicyCompiler;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.syntax.Entry;
import org.jamesdnsbl.core.syntax.GlobMatch;
import org.jamesdnsbl.core.syntax.GlobMatches;
import org.jamesdnsbl.core.syntax.GlobMatches.Setback;
import org.jamesdnsbl.core.syntax.Printer;
import org.jamesdnsbl.core.syntax.Statement;

/** The outcome of a load: the policy, what was odd about its files, and their canonical text. */
public final class LoadedPolicy {
    private final List<Statement> tree;
    private final PolicyCompiler.Result compiled;
    private final List<String> warnings;
    private final List<GlobMatch> matches;
    private final Collection<Setback> setbacks;

    LoadedPolicy(List<Statement> tree, PolicyCompiler.Result compiled, List<String> warnings, GlobMatches matches) {
        this.tree = tree;
        this.compiled = compiled;
        this.warnings = warnings;
        this.matches = matches.loaded();
        this.setbacks = matches.setbacks();
    }

    public Policy policy() {
        return compiled.policy();
    }

    /** One line each, fit for the log. */
    public List<String> warnings() {
        return warnings;
    }

    /** One line for each match of a pattern that did not load, with what is in force in its place. */
    public List<String> errors() {
        return setbacks.stream().map(PolicyProblems::describe).distinct().toList();
    }

    /** Gives the canonical text line by line. It needs no other file, and makes the same decisions. */
    public void print(Consumer<String> lines) {
        printer(compiled.skipped(), lines).print(tree);
    }

    void print(GlobMatch match, Consumer<String> lines) {
        print(match, compiled.skipped(), lines);
    }

    static void print(GlobMatch match, Map<Statement, Set<Entry>> skipped, Consumer<String> lines) {
        Printer printer = printer(skipped, lines);
        printer.print(match.statements());
        for (Entry entry : match.entries()) {
            if (!entry.imported() || skipped.values().stream().noneMatch(entries -> entries.contains(entry))) {
                printer.print(entry);
            }
        }
    }

    private static Printer printer(Map<Statement, Set<Entry>> skipped, Consumer<String> lines) {
        return new Printer(
                (block, entry) -> entry.imported()
                        && skipped.getOrDefault(block, Set.of()).contains(entry),
                lines);
    }

    List<GlobMatch> matches() {
        return matches;
    }

    Collection<Setback> setbacks() {
        return setbacks;
    }

    List<GlobMatch.Key> leftOut() {
        return setbacks.stream().filter(Setback::leftOut).map(Setback::key).toList();
    }

    Map<Customer, Set<String>> routeFiles() {
        return compiled.routeFiles();
    }
}
