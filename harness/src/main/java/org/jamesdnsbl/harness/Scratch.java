package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A temporary folder that is deleted on close. Daemons that drop root can read it. */
final class Scratch implements AutoCloseable {
    private final Path root;

    Scratch(String purpose) {
        root = Io.get(() -> Files.createTempDirectory("dnsbl-" + purpose + "-"));
        Io.run(() -> Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwxr-xr-x")));
    }

    Path root() {
        return root;
    }

    Path resolve(String name) {
        return root.resolve(name);
    }

    Path write(String name, String text) {
        return write(name, text.getBytes(UTF_8));
    }

    /** Replaces the file in one step, so that a program that watches it never reads half of it. */
    Path write(String name, byte[] content) {
        Path file = resolve(name);
        return Io.get(() -> {
            Files.createDirectories(file.getParent());
            Path draft = Files.write(resolve(".draft"), content);
            return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        });
    }

    static List<Path> walk(Path folder) {
        return Io.get(() -> {
            try (Stream<Path> paths = Files.walk(folder)) {
                return paths.sorted().toList();
            }
        });
    }

    @Override
    public void close() {
        if (Files.exists(root)) {
            walk(root).stream().sorted(Comparator.reverseOrder()).forEach(path -> Io.run(() -> Files.delete(path)));
        }
    }
}
