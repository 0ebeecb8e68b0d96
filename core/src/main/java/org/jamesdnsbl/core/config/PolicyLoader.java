package org.jamesdnsbl.core.config;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.syntax.Sources;

/** Reads {@code dnsbl.conf} and all that it includes. It blocks on the disk, writes nothing and asks no network. */
public final class PolicyLoader {
    private PolicyLoader() {}

    /**
     * A match of a pattern that does not load is left out, and named in {@link LoadedPolicy#errors}.
     *
     * @throws UserException {@code file:line:column: found this, expected that}
     */
    public static LoadedPolicy load(Path confFolder) {
        return new PolicyLoad(confFolder, new Sources(confFolder), new LastGood(null)).first();
    }

    /** As a server with these folders would load it: with the last good version of a match that does not load. */
    public static LoadedPolicy load(Folders folders) {
        return loadWith(folders, Map.of());
    }

    /** @param drafts by name within the folder, the text that a file would have; empty for one that would be gone */
    public static LoadedPolicy loadWith(Folders folders, Map<String, Optional<String>> drafts) {
        return new PolicyLoad(folders.conf(), new Sources(folders.conf(), drafts), new LastGood(folders.data()))
                .first();
    }
}
