package org.jamesdnsbl.core.sqlite;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite's native code. The driver unpacks it and deletes the copy only at an orderly exit, so left to itself it
 * would leave a megabyte behind for each server that was killed.
 */
final class NativeLibrary {
    private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

    private static boolean loaded;

    private NativeLibrary() {}

    /** @throws UserException if the folder for temporary files cannot hold a library */
    static synchronized void load() {
        if (loaded) {
            return;
        }
        String chosen = System.getProperty(FOLDER_PROPERTY);
        Path parent = Path.of(chosen != null ? chosen : System.getProperty("java.io.tmpdir"));
        try {
            loadThrough(Files.createTempDirectory(parent, "dnsbl-sqlite-"));
            loaded = true;
        } catch (Exception e) {
            throw new UserException(
                    parent + ": cannot load SQLite from here (" + Failures.describe(e) + "); name a folder that is"
                            + " writable and not mounted noexec with the Java option -D" + FOLDER_PROPERTY + "=DIR",
                    e);
        } finally {
            if (chosen == null) {
                System.clearProperty(FOLDER_PROPERTY);
            } else {
                System.setProperty(FOLDER_PROPERTY, chosen);
            }
        }
    }

    private static void loadThrough(Path folder) throws Exception {
        System.setProperty(FOLDER_PROPERTY, folder.toString());
        try {
            SQLiteJDBCLoader.initialize();
        } finally {
            try {
                MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
            } catch (IOException inUseOnWindows) {
                LoggerFactory.getLogger(NativeLibrary.class).debug("cannot delete {}", folder, inUseOnWindows);
            }
        }
    }
}
