package org.jamesdnsbl.core.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jamesdnsbl.core.syntax.GlobMatch;
import org.jspecify.annotations.Nullable;

/**
 * What the configuration last in force was made of. First come lines {@code routes CUSTOMER FILE}; then, for each match
 * of a pattern, {@code match FILE CONTEXT BLOCK} and its canonical text, each line behind a tab. Fields are URL-encoded.
 * The texts are read only when a match has failed.
 */
final class LastGood {
    private static final String ROUTES = "routes";
    private static final String MATCH = "match";
    private static final String TEXT = "\t";

    private final KeptLines file;
    private @Nullable Map<String, Set<String>> routeFiles;
    private @Nullable Map<GlobMatch.Key, StringBuilder> texts;

    /** @param dataFolder null to keep it in memory alone */
    LastGood(@Nullable Path dataFolder) {
        file = new KeptLines(dataFolder, "includes");
    }

    /** The files that gave this customer its routes. */
    Set<String> routeFilesOf(String customer) {
        if (routeFiles == null) {
            Map<String, Set<String>> found = new HashMap<>();
            file.read(lines -> lines.takeWhile(line -> line.startsWith(ROUTES))
                    .map(line -> fields(line, 3))
                    .forEach(fields -> found.computeIfAbsent(fields.get(1), first -> new HashSet<>())
                            .add(fields.get(2))));
            routeFiles = found;
        }
        return routeFiles.getOrDefault(customer, Set.of());
    }

    Optional<String> textOf(GlobMatch.Key key) {
        if (texts == null) {
            Map<GlobMatch.Key, StringBuilder> found = new HashMap<>();
            file.read(lines -> found.putAll(readTexts(lines)));
            texts = found;
        }
        return Optional.ofNullable(texts.get(key)).map(StringBuilder::toString);
    }

    private static Map<GlobMatch.Key, StringBuilder> readTexts(Stream<String> lines) {
        Map<GlobMatch.Key, StringBuilder> texts = new HashMap<>();
        StringBuilder text = new StringBuilder();
        for (String line : (Iterable<String>) lines::iterator) {
            if (line.startsWith(MATCH)) {
                List<String> fields = fields(line, 4);
                text = new StringBuilder();
                texts.put(new GlobMatch.Key(fields.get(1), fields.get(2), fields.get(3)), text);
            } else if (line.startsWith(TEXT)) {
                text.append(line, 1, line.length()).append('\n');
            }
        }
        return texts;
    }

    /** Replaces all. A match that is left out keeps its text, which may fit again after another change. */
    void keep(LoadedPolicy loaded) {
        Map<GlobMatch.Key, String> leftOut = new HashMap<>();
        loaded.leftOut().forEach(key -> textOf(key).ifPresent(text -> leftOut.put(key, text)));
        Map<String, Set<String>> routes = new HashMap<>();
        loaded.routeFiles().forEach((customer, files) -> {
            boolean stored = files.stream().anyMatch(GlobMatch::isLastGood);
            routes.put(customer.name(), stored ? routeFilesOf(customer.name()) : files);
        });
        routeFiles = routes;
        texts = null;
        if (loaded.matches().isEmpty() && leftOut.isEmpty()) {
            // Without a pattern, a restart has nothing to fall back on.
            file.clear();
            return;
        }
        file.write(out -> {
            routes.forEach((customer, files) -> files.forEach(name -> out.accept(line(ROUTES, customer, name))));
            loaded.matches().forEach(match -> loaded.print(match, begin(match.key(), out)));
            leftOut.forEach((key, text) -> text.lines().forEach(begin(key, out)));
        });
    }

    private static Consumer<String> begin(GlobMatch.Key key, Consumer<String> out) {
        out.accept(line(MATCH, key.file(), key.context(), key.block()));
        return line -> out.accept(TEXT + line);
    }

    private static String line(String... fields) {
        return Stream.of(fields).map(field -> URLEncoder.encode(field, UTF_8)).collect(Collectors.joining(" "));
    }

    private static List<String> fields(String line, int count) {
        List<String> fields = Splitter.on(' ')
                .splitToStream(line)
                .map(field -> URLDecoder.decode(field, UTF_8))
                .toList();
        if (fields.size() != count) {
            throw new IllegalArgumentException("a line is damaged");
        }
        return fields;
    }
}
