package org.jamesdnsbl.server.postfix;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.server.postfix.LookupTable.Row;
import org.jamesdnsbl.server.postfix.PostfixText.LogicalLine;

/** Reads the tables and list files that {@code main.cf} names. One that cannot be read is an omission. */
record TableSources(Path folder, Omissions omissions) {
    private static final Set<String> TEXT_TYPES =
            Set.of("hash", "btree", "lmdb", "cdb", "dbm", "sdbm", "texthash", "cidr");
    private static final int MAX_DEPTH = 10;

    /** One item of a list such as {@code relay_domains}: a pattern or, if it is present, a table. */
    record ListItem(String pattern, Optional<LookupTable> table, boolean negated) {}

    static boolean isTable(String word) {
        return word.matches("(?s)[a-z][a-z0-9]+:.*") && !word.matches("[0-9a-f:./]+");
    }

    Optional<LookupTable> table(String parameter, String name) {
        String[] typeAndName = name.replaceFirst("^proxy:", "").split(":", 2);
        String type = typeAndName[0];
        if (typeAndName.length < 2 || !(TEXT_TYPES.contains(type) || type.equals("inline"))) {
            omissions.add(parameter, "its " + type + " table is no text of keys and values; export it to one");
            return Optional.empty();
        }
        boolean inline = typeAndName[1].startsWith("{");
        Optional<List<LogicalLine>> lines = inline
                ? Optional.of(PostfixText.words(PostfixText.withoutBraces(typeAndName[1])).stream()
                        .map(item -> new LogicalLine(PostfixText.withoutBraces(item), parameter))
                        .toList())
                : lines(parameter, typeAndName[1]);
        return lines.map(all -> new LookupTable(
                rows(all, type.equals("inline") ? "\\s*=\\s*" : "\\s+", type.equals("cidr")), type.equals("cidr")));
    }

    private Map<String, Row> rows(List<LogicalLine> lines, String separator, boolean conditions) {
        Map<String, Row> rows = new LinkedHashMap<>();
        int depth = 0;
        for (LogicalLine line : lines) {
            String[] fields = line.text().split(separator, 2);
            String key = fields[0].toLowerCase(Locale.ROOT);
            depth += conditions && key.equals("if") ? 1 : 0;
            if (depth > 0) {
                omissions.add(line.place(), "stands between if and endif");
                depth -= key.equals("endif") ? 1 : 0;
            } else if (fields.length < 2) {
                omissions.add(line.place(), "has no value, so Postfix skips it too");
            } else {
                rows.putIfAbsent(key, new Row(key, fields[1], line.place()));
            }
        }
        return rows;
    }

    /** With the content of each {@code /file} in its place. */
    List<ListItem> list(String parameter, List<String> words) {
        List<ListItem> items = new ArrayList<>();
        words.forEach(word -> add(parameter, word, false, 0, items));
        return items;
    }

    private void add(String parameter, String word, boolean outerNegated, int depth, List<ListItem> items) {
        String name = word.replaceFirst("^!", "");
        boolean negated = outerNegated != word.startsWith("!");
        if (name.startsWith("/") && depth < MAX_DEPTH) {
            lines(parameter, name).orElse(List.of()).stream()
                    .flatMap(line -> PostfixText.words(line.text()).stream().takeWhile(item -> !item.startsWith("#")))
                    .forEach(inner -> add(parameter, inner, negated, depth + 1, items));
        } else if (isTable(name)) {
            table(parameter, name).ifPresent(table -> items.add(new ListItem("", Optional.of(table), negated)));
        } else {
            items.add(new ListItem(name.toLowerCase(Locale.ROOT), Optional.empty(), negated));
        }
    }

    private Optional<List<LogicalLine>> lines(String parameter, String name) {
        try {
            return Optional.of(PostfixText.lines(locate(name)));
        } catch (IOException | InvalidPathException e) {
            omissions.add(parameter, "cannot read " + name + ": " + Failures.describe(e));
            return Optional.empty();
        }
    }

    /** The folder may be a copy from another machine, whose files are meant rather than this one's. */
    Path locate(String name) {
        Path stated = folder.resolve(name);
        return Stream.of(
                        folder.resolve(name.replaceFirst("^(/usr/local)?/etc/postfix[^/]*/", "")),
                        stated,
                        folder.resolve(name.substring(name.lastIndexOf('/') + 1)))
                .filter(Files::exists)
                .findFirst()
                .orElse(stated);
    }
}
