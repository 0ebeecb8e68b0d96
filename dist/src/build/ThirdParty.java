import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.cyclonedx.exception.ParseException;
import org.cyclonedx.model.Component;
import org.cyclonedx.model.License;
import org.cyclonedx.model.LicenseChoice;
import org.cyclonedx.parsers.JsonParser;

/**
 * Writes THIRD-PARTY.txt for a bill of materials: each library with its licences, the notices that its jar carries, and
 * the text of each licence. Arguments: the bill, Maven's local repository, and the file to write.
 */
public final class ThirdParty {
    private static final Pattern NOTICE =
            Pattern.compile("(?i)(.*/)?[^/]*(licen[cs]e|notice|copying)([^/.]*|[^/]*\\.txt|[^/]*\\.md)");

    /** Names under which SPDX's list has no text, and the ids that have it. */
    private static final Map<String, List<String>> TEXTS = Map.of(
            "GPL-2.0-with-classpath-exception", List.of("GPL-2.0-only", "Classpath-exception-2.0"),
            "Go License", List.of("BSD-3-Clause"),
            "Bouncy Castle Licence", List.of("MIT"),
            "Public Domain", List.of());

    /** The licences of native code that a jar holds and does not declare: here AWS-LC's. */
    private static final Map<String, List<String>> UNDECLARED =
            Map.of("AmazonCorrettoCryptoProvider", List.of("ISC", "MIT", "OpenSSL"));

    private final StringBuilder libraries = new StringBuilder();
    private final Set<String> spdxIds = new TreeSet<>();
    private final Map<String, List<String>> carriersByText = new LinkedHashMap<>();

    public static void main(String[] paths) throws IOException, ParseException {
        List<Component> components = new JsonParser()
                .parse(Path.of(paths[0]).toFile()).getComponents().stream()
                        .filter(component -> !component.getGroup().equals("org.jamesdnsbl"))
                        .sorted(Comparator.comparing(Component::getPurl))
                        .toList();
        ThirdParty page = new ThirdParty();
        for (Component component : components) {
            page.list(component);
            page.collectNotices(jar(component, Path.of(paths[1])));
        }
        Files.writeString(Path.of(paths[2]), page.text());
    }

    private static Path jar(Component library, Path repository) {
        String classifier = library.getPurl().replaceFirst(".*[?&]classifier=([^&]*).*|.*", "$1");
        return repository.resolve(Path.of(
                library.getGroup().replace('.', '/'),
                library.getName(),
                library.getVersion(),
                library.getName() + "-" + library.getVersion() + (classifier.isEmpty() ? "" : "-" + classifier)
                        + ".jar"));
    }

    private void list(Component library) {
        LicenseChoice choice = library.getLicenses();
        List<String> names = new ArrayList<>();
        for (License licence :
                choice == null || choice.getLicenses() == null ? List.<License>of() : choice.getLicenses()) {
            if (licence.getId() == null) {
                names.add(licence.getName() + (licence.getUrl() == null ? "" : " <" + licence.getUrl() + ">"));
                needText(licence.getName());
            } else {
                names.add(licence.getId());
                needText(licence.getId());
            }
        }
        if (choice != null && choice.getExpression() != null) {
            names.add(choice.getExpression().getValue());
            Stream.of(choice.getExpression().getValue().replaceAll("[()]", "").split(" (OR|AND|WITH) "))
                    .forEach(this::needText);
        }
        if (names.isEmpty()) {
            throw new IllegalStateException(library.getPurl() + " names no licence, so it cannot be shipped");
        }
        for (String id : UNDECLARED.getOrDefault(library.getName(), List.of())) {
            names.add(id);
            needText(id);
        }
        libraries.append("%s:%s:%s\n    %s\n"
                .formatted(library.getGroup(), library.getName(), library.getVersion(), String.join("; ", names)));
    }

    private void needText(String licence) {
        spdxIds.addAll(TEXTS.getOrDefault(licence, List.of(licence)));
    }

    private void collectNotices(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (NOTICE.matcher(entry.getName()).matches()) {
                    carriersByText
                            .computeIfAbsent(read(zip.getInputStream(entry)), unused -> new ArrayList<>())
                            .add(jar.getFileName() + ": " + entry.getName());
                }
            }
        }
    }

    private String text() throws IOException {
        StringBuilder page = new StringBuilder("""
                james-dnsbl comes with these libraries, each under its own licence. The source code of each is on Maven
                Central, under the name given here. Below the list stand their notices, and then the licences.

                """).append(libraries);
        carriersByText.forEach((text, carriers) -> page.append(section(String.join("\n", carriers), text)));
        for (String id : spdxIds) {
            InputStream text = License.class.getResourceAsStream("/licenses/" + id + ".txt");
            page.append(section(id, read(requireNonNull(text, "there is no text for " + id + "; add it to TEXTS"))));
        }
        return page.toString();
    }

    private static String section(String heading, String text) {
        return "\n%s\n%s\n%1$s\n\n%s\n".formatted("=".repeat(100), heading, text);
    }

    private static String read(InputStream in) throws IOException {
        try (in) {
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n").strip();
        }
    }
}
