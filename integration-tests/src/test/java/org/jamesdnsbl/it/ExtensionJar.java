package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** What the built extension jar holds. */
final class ExtensionJar {
    static final Path FILE = Path.of(System.getProperty("dnsbl.extension"));
    static final Path FOR_JAMES_39 = FILE.resolveSibling("james-dnsbl-james39-" + Checkout.VERSION + ".jar");

    private ExtensionJar() {}

    static List<String> classesIn(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(".class") && !name.endsWith("-info.class"))
                    .toList();
        }
    }

    /** The short names of the "matchers" or the "mailets". */
    static List<String> stages(String kind) throws IOException {
        String folder = "org/apache/james/transport/" + kind + "/";
        List<String> names = classesIn(FILE).stream()
                .filter(name -> name.startsWith(folder) && !name.contains("$"))
                .map(name -> name.substring(folder.length()).replace(".class", ""))
                .toList();
        assertThat(names).isNotEmpty();
        return names;
    }
}
