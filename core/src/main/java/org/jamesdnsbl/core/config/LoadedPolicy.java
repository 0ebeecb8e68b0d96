package org.jamesdnsbl.core.config;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.PolicyCompiler;
import org.jamesdnsbl.core.syntax.Entry;
import org.jamesdnsbl.core.syntax.Printer;
import org.jamesdnsbl.core.syntax.Statement;

/** The outcome of a load: the policy, what was odd about its files, and their canonical text. */
public final class LoadedPolicy {
    private final List<Statement> tree;
    private final PolicyCompiler.Result compiled;
    private final List<String> warnings;

    LoadedPolicy(List<Statement> tree, PolicyCompiler.Result compiled, List<String> warnings) {
        this.tree = tree;
        this.compiled = compiled;
        this.warnings = warnings;
    }

    public Policy policy() {
        return compiled.policy();
    }

    /** One line each, fit for the log. */
    public List<String> warnings() {
        return warnings;
    }

    /** Gives the canonical text line by line. It needs no other file, and makes the same decisions. */
    public void print(Consumer<String> lines) {
        Map<Statement, Set<Entry>> skipped = compiled.skipped();
        new Printer((block, entry) -> skipped.getOrDefault(block, Set.of()).contains(entry), lines).print(tree);
    }
}
