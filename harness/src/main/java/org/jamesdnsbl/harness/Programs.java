package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds the programs that tests run. */
public final class Programs {
    private Programs() {}

    /** The program's full path. A missing program fails the test; it does not skip it. */
    public static String find(String name, String debianPackage) {
        String path = System.getenv().getOrDefault("PATH", "/usr/bin") + ":/usr/sbin:/sbin";
        return Stream.of(path.split(":"))
                .map(folder -> Path.of(folder, name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        name + " is not installed; on Debian it is in the package " + debianPackage))
                .toAbsolutePath()
                .toString();
    }

    static String jdk(String tool) {
        return Path.of(System.getProperty("java.home"), "bin", tool).toString();
    }

    /** A JVM that is tuned to start quickly. */
    static List<String> java(String... arguments) {
        return concat(List.of(jdk("java"), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"), List.of(arguments));
    }

    static List<String> asRoot(String... command) {
        return "root".equals(System.getProperty("user.name"))
                ? List.of(command)
                : concat(List.of(find("sudo", "sudo"), "-n"), List.of(command));
    }

    static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    static String read(Path output) {
        return Files.exists(output) ? new String(Io.get(() -> Files.readAllBytes(output)), UTF_8) : "";
    }
}
