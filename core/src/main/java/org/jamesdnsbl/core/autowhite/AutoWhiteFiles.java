package org.jamesdnsbl.core.autowhite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.settings.Folders;

/** Where the file of an {@code autowhite} statement is. Methods look at the disk, and write nothing. */
public final class AutoWhiteFiles {
    private AutoWhiteFiles() {}

    /** A relative name is in the configuration folder if it exists there, else in the data folder. */
    public static Path locate(Folders folders, String name) {
        Path beside = folders.conf().resolve(name);
        return (Files.exists(beside) ? beside : folders.data().resolve(name))
                .toAbsolutePath()
                .normalize();
    }

    /** The same for all names of one file. */
    static Path identify(Folders folders, String name) {
        Path file = locate(folders, name);
        try {
            return file.toRealPath();
        } catch (IOException notThereYet) {
            return file;
        }
    }

    static Path lockFile(Folders folders) {
        return folders.data().resolve(".autowhite.lock");
    }

    /** For {@code check} and {@code doctor}: one line for each statement whose file we could not write. */
    public static List<String> problems(Folders folders, List<AutoWhiteRule> rules) {
        return rules.stream()
                .flatMap(rule ->
                        whyUnwritable(locate(folders, rule.file())).stream().map(why -> rule.position() + ": " + why))
                .toList();
    }

    static Optional<String> whyUnwritable(Path file) {
        Path nearest = file;
        while (!Files.exists(nearest) && nearest.getParent() != null) {
            nearest = nearest.getParent();
        }
        String why;
        if (nearest.equals(file) && !Files.isRegularFile(file)) {
            why = "it is not a plain file";
        } else if (!nearest.equals(file) && !Files.isDirectory(nearest)) {
            why = nearest + " is not a folder";
        } else if (!Files.isWritable(nearest)) {
            why = "permission denied";
        } else {
            return Optional.empty();
        }
        return Optional.of(file + ": cannot write the autowhite file: " + why);
    }
}
