package org.jamesdnsbl.server.doctor;

import static java.nio.file.attribute.PosixFilePermission.GROUP_READ;
import static java.nio.file.attribute.PosixFilePermission.GROUP_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_READ;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OWNER_READ;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the server's user may do with a file. That is whoever runs this, unless it is root, who may do anything and so
 * would find nothing: then it is the owner of the data folder, judged by the files' modes.
 */
public final class ServerUser {
    private final Path data;
    private final @Nullable PosixFileAttributes standIn;

    public ServerUser(Path dataFolder) {
        this.data = dataFolder;
        this.standIn = "root".equals(System.getProperty("user.name"))
                ? attributes(dataFolder)
                        .filter(folder -> !folder.owner().getName().equals("root"))
                        .orElse(null)
                : null;
    }

    String name() {
        return standIn == null
                ? System.getProperty("user.name")
                : standIn.owner().getName();
    }

    boolean mayRead(Path file) {
        return standIn == null ? Files.isReadable(file) : allows(file, standIn, OWNER_READ, GROUP_READ, OTHERS_READ);
    }

    boolean mayWrite(Path file) {
        return standIn == null ? Files.isWritable(file) : allows(file, standIn, OWNER_WRITE, GROUP_WRITE, OTHERS_WRITE);
    }

    /** A fault if the data folder holds what this user cannot change, as after a run by another user. */
    public Optional<Diagnosis> lockedOut() {
        List<String> names;
        try (Stream<Path> files = Files.list(data)) {
            names = files.filter(file -> Files.exists(file) && !(mayRead(file) && mayWrite(file)))
                    .map(file -> file.getFileName().toString())
                    .filter(name -> !name.equals("lost+found"))
                    .sorted()
                    .toList();
        } catch (IOException noFolderYet) {
            return Optional.empty();
        }
        if (names.isEmpty()) {
            return Optional.empty();
        }
        String owner = attributes(data).map(folder -> folder.owner().getName()).orElse("root");
        return Optional.of(Diagnosis.fault(
                "the user " + name() + " cannot write " + Diagnosis.some(names) + " in " + data,
                owner.equals("root") || owner.equals(name())
                        ? "as root: chown -R " + name() + ": " + data + " && chmod -R u+rwX " + data
                        : "run this as " + owner + ", who owns the folder"));
    }

    private static boolean allows(
            Path path,
            PosixFileAttributes user,
            PosixFilePermission asOwner,
            PosixFilePermission inGroup,
            PosixFilePermission asOther) {
        return attributes(path)
                .filter(file -> file.permissions()
                        .contains(
                                file.owner().equals(user.owner())
                                        ? asOwner
                                        : file.group().equals(user.group()) ? inGroup : asOther))
                .isPresent();
    }

    private static Optional<PosixFileAttributes> attributes(Path file) {
        try {
            return Optional.of(Files.readAttributes(file, PosixFileAttributes.class));
        } catch (IOException | UnsupportedOperationException missingOrNotPosix) {
            return Optional.empty();
        }
    }
}
