package org.jamesdnsbl.core.backup;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.sqlite.SqliteSnapshot;
import org.jamesdnsbl.core.support.UserException;

/** What a backup takes. Links are followed, since a copy of a link saves nothing. */
final class Inventory {
    /** Locks, and replacements that are being written. */
    private static final Pattern PASSING = Pattern.compile("server\\.lock|\\..+\\.(lock|new)|\\.probe\\d+");

    private static final Pattern STORE_COMPANION = Pattern.compile("-(wal|shm|journal)$");

    /** @param name where it goes, below the backup's folder */
    record Item(Path source, Path name) {}

    final List<Item> folders = new ArrayList<>();
    final List<Item> files = new ArrayList<>();
    final List<Item> stores = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    long bytes;

    /** @param apart real paths of folders that are left out where they lie within this one */
    void add(Path root, String name, Set<Path> apart) throws IOException {
        Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) throws IOException {
                if (!folder.equals(root) && apart.contains(folder.toRealPath())) {
                    return FileVisitResult.SKIP_SUBTREE;
                }
                folders.add(item(folder));
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                try {
                    addFile(item(file), attributes);
                } catch (IOException e) {
                    return visitFileFailed(file, e);
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) {
                if (failure instanceof FileSystemLoopException) {
                    warnings.add(file + ": left out, since it leads back to a folder above it");
                } else if (!(failure instanceof NoSuchFileException) && !file.endsWith("lost+found")) {
                    throw UserException.cannot("read", file, failure);
                }
                return FileVisitResult.CONTINUE;
            }

            private Item item(Path source) {
                return new Item(source, Path.of(name).resolve(root.relativize(source)));
            }
        });
    }

    private void addFile(Item item, BasicFileAttributes attributes) throws IOException {
        Path file = item.source();
        if (!attributes.isRegularFile()) {
            warnings.add(file + ": left out, since it is no plain file, nor a link to one");
        } else if (!PASSING.matcher(String.valueOf(file.getFileName())).matches()) {
            bytes += attributes.size();
            if (!isStoreCompanion(file)) {
                (SqliteSnapshot.isStore(file) ? stores : files).add(item);
            }
        }
    }

    private static boolean isStoreCompanion(Path file) throws IOException {
        Path store = Path.of(STORE_COMPANION.matcher(file.toString()).replaceFirst(""));
        return !store.equals(file) && Files.isRegularFile(store) && SqliteSnapshot.isStore(store);
    }
}
