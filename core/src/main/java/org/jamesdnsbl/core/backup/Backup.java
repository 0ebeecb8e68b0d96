package org.jamesdnsbl.core.backup;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jamesdnsbl.core.backup.Inventory.Item;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.sqlite.SqliteSnapshot;
import org.jamesdnsbl.core.support.UserException;

/**
 * A finished backup.
 *
 * @param copy the folders that a server can start from
 * @param warnings what was left out, and why
 */
public record Backup(Folders copy, int files, long bytes, List<String> warnings) {
    private static final List<String> PARTS = List.of("conf", "data");

    /** A backup on the queue's own disk must not take the room that delivery needs. */
    private static final long SPARE_BYTES = 64 << 20;

    /** Overwrites nothing, and leaves nothing if it fails. Not for the process that has the stores open. */
    public static Backup make(Folders from, Path target) {
        for (String part : PARTS) {
            if (Files.exists(target.resolve(part), LinkOption.NOFOLLOW_LINKS)) {
                throw new UserException(
                        target.resolve(part) + ": exists already, and a backup overwrites nothing; name a new folder");
            }
        }
        try {
            DurableFiles.createPrivateFolder(target);
            Inventory inventory = inventory(from, target);
            requireRoom(inventory.bytes, from, target);
            Path unfinished = Files.createTempDirectory(target, ".unfinished");
            try {
                long bytes = copy(inventory, unfinished);
                for (String part : PARTS) {
                    Files.move(unfinished.resolve(part), target.resolve(part));
                }
                DurableFiles.sync(target);
                return new Backup(
                        new Folders(target.resolve("conf"), target.resolve("data")),
                        inventory.files.size() + inventory.stores.size(),
                        bytes,
                        List.copyOf(inventory.warnings));
            } finally {
                MoreFiles.deleteRecursively(unfinished, RecursiveDeleteOption.ALLOW_INSECURE);
            }
        } catch (IOException e) {
            throw UserException.cannot("write the backup", target, e);
        }
    }

    private static Inventory inventory(Folders from, Path target) throws IOException {
        Path conf = from.conf().toRealPath();
        Path data = from.data().toRealPath();
        Set<Path> apart = Set.copyOf(List.of(conf, data, target.toRealPath(), data.resolve("incoming")));
        Inventory inventory = new Inventory();
        inventory.add(conf, "conf", apart);
        inventory.add(data, "data", apart);
        return inventory;
    }

    private static void requireRoom(long bytes, Folders from, Path target) throws IOException {
        boolean shared = Files.getFileStore(target).equals(Files.getFileStore(from.data()));
        long free = Files.getFileStore(target).getUsableSpace() - (shared ? SPARE_BYTES : 0);
        if (bytes > free) {
            throw new UserException(target + ": the backup needs " + (bytes >> 20) + " MB, and its disk can spare "
                    + Math.max(0, free >> 20) + " MB; name a folder on another disk");
        }
    }

    private static long copy(Inventory inventory, Path to) throws IOException {
        for (Item folder : inventory.folders) {
            Files.createDirectory(to.resolve(folder.name()));
        }
        long bytes = copyStores(inventory.stores, to);
        for (Item file : inventory.files) {
            bytes += copyFile(file.source(), to.resolve(file.name()));
        }
        for (Item folder : inventory.folders) {
            DurableFiles.copyAccess(folder.source(), to.resolve(folder.name()));
            DurableFiles.sync(to.resolve(folder.name()));
        }
        return bytes;
    }

    /** The queue comes last: its journal then has whatever the history's snapshot lacks. */
    private static long copyStores(List<Item> stores, Path to) throws IOException {
        stores.sort(Comparator.comparing(store -> store.source().endsWith("queue.db")));
        List<SqliteSnapshot> snapshots = new ArrayList<>();
        try {
            stores.forEach(store -> snapshots.add(SqliteSnapshot.take(store.source())));
            long bytes = 0;
            for (int i = stores.size() - 1; i >= 0; i--) {
                Path copy = Files.createFile(to.resolve(stores.get(i).name()));
                try (SqliteSnapshot snapshot = snapshots.remove(i)) {
                    snapshot.copyTo(copy);
                }
                DurableFiles.copyAccess(stores.get(i).source(), copy);
                DurableFiles.sync(copy);
                bytes += Files.size(copy);
            }
            return bytes;
        } finally {
            snapshots.forEach(SqliteSnapshot::close);
        }
    }

    private static long copyFile(Path source, Path copy) throws IOException {
        try {
            Files.copy(source, copy, StandardCopyOption.COPY_ATTRIBUTES);
        } catch (NoSuchFileException removedMeanwhile) {
            return 0;
        }
        DurableFiles.sync(copy);
        return Files.size(copy);
    }
}
