package org.jamesdnsbl.core.config;

import java.nio.file.Path;
import java.util.List;
import org.jamesdnsbl.core.context.PolicyCompiler;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.syntax.Parser;
import org.jamesdnsbl.core.syntax.Sources;
import org.jamesdnsbl.core.syntax.Statement;
import org.jamesdnsbl.core.syntax.Warnings;

/** Reads {@code dnsbl.conf} and all that it includes. It blocks on the disk, writes nothing and asks no network. */
public final class PolicyLoader {
    private static final String FILE = "dnsbl.conf";

    private PolicyLoader() {}

    /** @throws UserException {@code file:line:column: found this, expected that} */
    public static LoadedPolicy load(Path confFolder) {
        return load(confFolder, new Sources(confFolder));
    }

    /** As a server with these folders would load it. */
    public static LoadedPolicy load(Folders folders) {
        return load(folders.conf());
    }

    static LoadedPolicy load(Path confFolder, Sources sources) {
        Warnings warnings = new Warnings();
        List<Statement> tree = Parser.parse(confFolder.resolve(FILE), sources, warnings);
        PolicyCompiler.Result compiled = PolicyCompiler.compile(tree, confFolder, warnings);
        return new LoadedPolicy(tree, compiled, warnings.lines());
    }
}
