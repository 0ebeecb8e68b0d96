package org.jamesdnsbl.core.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.lists.Zone;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.syntax.Keyword;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the manual and the samples true to what the code accepts. */
class DocumentationTest extends ConfTestBase {
    private static final Path ROOT = Path.of("..");

    private static List<MatchResult> rowsOfReference(String from, String to) throws IOException {
        String page = Files.readString(ROOT.resolve("docs/configuration.md")) + "\n## end";
        return Pattern.compile("(?m)^\\| `([a-z_.]++)(?!@)[^`]*` \\| ([^|]*)")
                .matcher(page.substring(page.indexOf("\n## " + from), page.indexOf("\n## " + to)))
                .results()
                .toList();
    }

    @Test
    void theReferenceListsExactlyTheStatements() throws IOException {
        assertThat(rowsOfReference("Statements", "DCC files"))
                .extracting(row -> row.group(1))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Keyword.values()).map(Keyword::text).toList());
    }

    @Test
    void theReferenceListsExactlyTheSettingsWithTheirDefaults() throws IOException {
        Map<String, String> documented = rowsOfReference("server.properties", "end").stream()
                .collect(Collectors.toMap(
                        row -> row.group(1),
                        row -> row.group(2).startsWith("`") ? row.group(2).split("`")[1] : ""));
        assertThat(documented)
                .containsExactlyInAnyOrderEntriesOf(
                        Setting.all().stream().collect(Collectors.toMap(Setting::key, Setting::defaultText)));
    }

    static List<String> examples() throws IOException {
        List<String> examples = new ArrayList<>();
        try (Stream<Path> pages = Stream.concat(Files.list(ROOT), Files.list(ROOT.resolve("docs")))) {
            for (Path page : pages.filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .toList()) {
                Pattern.compile("(?s)```dnsbl\\n(.*?)```")
                        .matcher(Files.readString(page))
                        .results()
                        .forEach(example -> examples.add(example.group(1)));
            }
        }
        return examples;
    }

    @ParameterizedTest
    @MethodSource("examples")
    void everyExampleLoads(String example) {
        assertThat(conf.load(example).warnings())
                .filteredOn(warning -> !warning.contains("backscatter"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"first", "provider"})
    void aSampleLoadsWithoutWarningsAndStaysOnLoopback(String name) {
        Path folder = ROOT.resolve("conf-samples").resolve(name);
        LoadedPolicy loaded = PolicyLoader.load(folder);
        assertThat(loaded.errors()).isEmpty();
        assertThat(loaded.warnings()).isEmpty();
        assertThat(loaded.policy().zones()).isEmpty();
        List<Endpoint> hosts = new ArrayList<>(
                Settings.load(folder.resolve("server.properties")).get(Setting.SMTP_LISTEN));
        loaded.policy().routes().values().forEach(route -> hosts.addAll(route.primaries()));
        assertThat(hosts).hasSizeGreaterThan(2).extracting(Endpoint::host).containsOnly("127.0.0.1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"first", "provider"})
    void aSamplesCommentedListsLoadWhenSwitchedOn(String name) throws IOException {
        Path folder = ROOT.resolve("conf-samples").resolve(name);
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String text = Files.readString(file).replaceAll("# ((dnsbl|dnswl|uribl|spamassassin).*;)", "$1");
                conf.file(folder.relativize(file).toString(), text);
            }
        }
        LoadedPolicy loaded = PolicyLoader.load(conf.folder());
        assertThat(loaded.warnings()).isEmpty();
        assertThat(loaded.policy().zones()).extracting(Zone::label).contains("zen");
    }
}
