package org.jamesdnsbl.core.files;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates and replaces files so that a crash leaves the old content or the new, never a part. */
public final class DurableFiles {
    private static final Logger LOG = LoggerFactory.getLogger(DurableFiles.class);
    private static final int BUFFER_BYTES = 1 << 16;

    /** Writes a file's whole content. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Throws to call a replacement off. */
    public interface LastCheck {
        void run() throws IOException;
    }

    private DurableFiles() {}

    /** Makes an empty file that only its owner may read, and the folders above it, unless it exists. */
    public static void createIfMissing(Path file) throws IOException {
        if (Files.exists(file)) {
            return;
        }
        Path folder = folderOf(file);
        createFolders(folder);
        try {
            if (isPosix(file)) {
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            } else {
                Files.createFile(file);
            }
        } catch (FileAlreadyExistsException e) {
            LOG.debug("{} was created by someone else meanwhile", file);
            return;
        }
        copyOwner(folder, file);
        sync(folder);
    }

    /** Makes a folder that only its owner may enter, and the folders above it, unless it exists. */
    public static void createPrivateFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folderOf(folder));
            Files.createDirectory(folder);
            if (isPosix(folder)) {
                Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            }
        }
    }

    /** Writes a new file under another name, syncs it and renames it. The caller {@link #sync}s the folder. */
    public static void create(Path file, Path unfinished, Content content) throws IOException {
        try {
            Files.deleteIfExists(unfinished);
            createIfMissing(unfinished);
            write(unfinished, content);
            Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(unfinished);
        }
    }

    private static void write(Path file, Content content) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES);
            content.writeTo(out);
            out.flush();
            channel.force(true);
        }
    }

    /** Gives a file or folder the mode of another and, if we may, its owner. */
    public static void copyAccess(Path model, Path file) throws IOException {
        if (isPosix(file)) {
            Files.setPosixFilePermissions(file, Files.getPosixFilePermissions(model));
            copyOwner(model, file);
        }
    }

    /** Makes a folder and those above it. Made by root, each goes to the owner of the one that it is in. */
    public static void createFolders(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            createFolders(folderOf(folder));
            Files.createDirectories(folder);
            copyOwner(folderOf(folder), folder);
        }
    }

    /**
     * Writes a copy, syncs it and renames it over the file, keeping owner and mode, and any symbolic link to it. The
     * caller holds the {@link WriteLock}. If {@code content} throws, the file stays as it was.
     */
    public static void replace(Path file, Content content) throws IOException {
        replace(file, content, () -> {});
    }

    /** The same, with a check between the sync, which takes time, and the rename. */
    public static void replace(Path file, Content content, LastCheck lastCheck) throws IOException {
        boolean exists = Files.exists(file);
        Path target = exists ? file.toRealPath() : file;
        Path copy = target.resolveSibling("." + target.getFileName() + ".new");
        try {
            Files.deleteIfExists(copy);
            createIfMissing(copy);
            write(copy, out -> {
                // Only once it is open, since the mode may forbid writing.
                if (exists) {
                    copyAccess(target, copy);
                }
                content.writeTo(out);
            });
            lastCheck.run();
            Files.move(copy, target, StandardCopyOption.ATOMIC_MOVE);
            sync(folderOf(target));
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    private static void copyOwner(Path model, Path file) throws IOException {
        if (!isPosix(file)) {
            return;
        }
        PosixFileAttributes wanted = Files.readAttributes(model, PosixFileAttributes.class);
        PosixFileAttributeView view =
                Files.getFileAttributeView(file, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
        try {
            view.setGroup(wanted.group());
            view.setOwner(wanted.owner());
        } catch (FileSystemException e) {
            LOG.debug("{} stays ours: only root may give a file away", file);
        }
    }

    /** Syncs a file or a folder. A new name survives a power cut only once its folder is synced. */
    public static void sync(Path path) throws IOException {
        if (isPosix(path)) {
            try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }

    private static Path folderOf(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }

    private static boolean isPosix(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
