package org.jamesdnsbl.server.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jamesdnsbl.core.support.UserException;

/** Keeps a command that reads the data folder from answering "nothing there" about the wrong folder. */
final class DataFolder {
    private static final Set<String> OURS =
            Set.of("queue.db", "state.db", "history.db", "users", "tokens", "server.lock", ".autowhite.lock");
    private static final String REMEDY = "; check --data-dir, or start the server once to make it";

    private DataFolder() {}

    /** An empty folder passes, as that of a server that has yet to start. */
    static Path require(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            List<String> names =
                    files.map(file -> String.valueOf(file.getFileName())).toList();
            boolean unused = names.stream().allMatch(name -> name.startsWith(".") || name.equals("lost+found"));
            if (!unused && names.stream().noneMatch(OURS::contains)) {
                throw new UserException(folder + ": found no server's data in this folder" + REMEDY);
            }
            return folder;
        } catch (NoSuchFileException | NotDirectoryException e) {
            throw new UserException(folder + ": no such data folder" + REMEDY, e);
        } catch (IOException e) {
            throw UserException.cannot("read the data folder", folder, e);
        }
    }
}
