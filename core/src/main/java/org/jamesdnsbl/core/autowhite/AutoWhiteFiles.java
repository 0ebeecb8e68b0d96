package org.jamesdnsbl.core.autowhite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;

/** Where the file of an {@code autowhite} statement is. Methods look at the disk, and write nothing. */
public final class AutoWhiteFiles {
    private AutoWhiteFiles() {}

    /**
     * A relative name is in the configuration folder if it exists there, else in the data folder.
     *
     * @throws UserException if no file can have this name, as happens beyond ASCII in the C locale, or if it is one of the server's own
     */
    static Path locate(Folders folders, String name) {
        Path beside;
        try {
            beside = folders.conf().resolve(name);
        } catch (InvalidPathException e) {
            throw new UserException(
                    "cannot use the autowhite file \"" + Printable.line(name) + "\": " + e.getReason(), e);
        }
        Path file = (Files.exists(beside) ? beside : folders.data().resolve(name))
                .toAbsolutePath()
                .normalize();
        if (ServerFiles.includes(folders, file)) {
            throw new UserException("cannot use the autowhite file \"" + Printable.line(name)
                    + "\": it is one of the server's own files; choose another name");
        }
        return file;
    }

    /** Whether the name alone shows the file to be one of the server's own, such as {@code users}. Reads no disk. */
    public static boolean isServersOwn(String name) {
        try {
            return ServerFiles.includes(Path.of(name));
        } catch (InvalidPathException reportedOnUse) {
            return false;
        }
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
                .flatMap(rule -> whyUnwritable(folders, rule.file()).stream().map(why -> rule.position() + ": " + why))
                .toList();
    }

    static Optional<String> whyUnwritable(Folders folders, String name) {
        try {
            return whyUnwritable(locate(folders, name));
        } catch (UserException e) {
            return Optional.of(Failures.describe(e));
        }
    }

    private static Optional<String> whyUnwritable(Path file) {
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
