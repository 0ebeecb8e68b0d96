package org.jamesdnsbl.harness;

import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A James to test in, and the jar of ours that goes into its {@code extensions-jars}.
 *
 * @param classPath as for {@code java -cp}, with absolute paths
 */
public record JamesInstallation(Path javaHome, String classPath, String mainClass, Path extension) {
    /**
     * The memory app. The system property {@code dnsbl.james} names the folder of James's jars, and {@code
     * dnsbl.extension} our jar. It runs on this Java, unless {@code dnsbl.james.java} names the home of another.
     */
    public static JamesInstallation fromSystemProperties() {
        return new JamesInstallation(
                Path.of(System.getProperty("dnsbl.james.java", System.getProperty("java.home"))),
                required("dnsbl.james") + "/*",
                "org.apache.james.MemoryJamesServerMain",
                required("dnsbl.extension"));
    }

    public JamesInstallation withExtension(Path jar) {
        return new JamesInstallation(javaHome, classPath, mainClass, jar);
    }

    private static Path required(String property) {
        String value = System.getProperty(property);
        if (value == null || !Files.exists(Path.of(value))) {
            throw new IllegalStateException(
                    "the system property " + property + " must name an existing path, not " + value);
        }
        return Path.of(value).toAbsolutePath();
    }
}
