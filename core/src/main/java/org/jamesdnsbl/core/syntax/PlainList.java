package org.jamesdnsbl.core.syntax;

import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.syntax.PlainCells.Found;
import org.jamesdnsbl.core.syntax.PlainRows.Row;

/** Reads the file of an {@code include_list}. Each row gives its one entry, or a warning; nothing is guessed. */
final class PlainList {
    private static final int ROWS_AHEAD = 50;
    private static final int MAX_TITLE_ROWS = 10;

    /** An entry, and then a comment or the right side of a Postfix table. */
    private static final Pattern REMARK = Pattern.compile("(?is)(\\S++)\\s++(#|//|(?:ok|permit|reject|discard|defer"
            + "|defer_if_permit|hold|dunno|[45]\\d\\d)(?=\\s|$)).*");

    private static final Pattern REFUSAL = Pattern.compile("(?i)reject|discard|defer.*|hold|[45]\\d\\d");

    private final Keyword list;
    private final List<String> values;
    private final Warnings warnings;
    private final Consumer<Entry> into;
    private final PlainCells cells;
    private final Deque<Row> ahead = new ArrayDeque<>();
    private List<String> header = List.of();
    private List<Integer> columns = List.of();
    private int rowsRead;

    PlainList(Keyword list, Form form, List<String> values, Warnings warnings, Consumer<Entry> into) {
        this.list = list;
        this.values = values;
        this.warnings = warnings;
        this.into = into;
        cells = new PlainCells(list, form);
    }

    void read(String file, Reader reader) {
        PlainRows rows = new PlainRows(file, reader);
        for (Row row = rows.next(); row != null; row = rows.next()) {
            ahead.add(row);
            if (ahead.size() > ROWS_AHEAD) {
                read(ahead.remove());
            }
        }
        while (!ahead.isEmpty()) {
            read(ahead.remove());
        }
    }

    private void read(Row row) {
        rowsRead++;
        if (isTitle(row)) {
            skip(row, "it stands above the header; begin a title with #");
        } else if (hasKnownNames(row) || (rowsRead == 1 && hasOnlyNames(row))) {
            adopt(row.cells());
        } else if (!header.isEmpty() || !takeWithRemark(row)) {
            take(row, entries(row));
        }
    }

    private boolean isTitle(Row row) {
        return header.isEmpty()
                && rowsRead <= MAX_TITLE_ROWS
                && row.text().contains(" ")
                && filled(row).size() == 1
                && ahead.stream()
                        .limit(MAX_TITLE_ROWS)
                        .anyMatch(next -> next.cells().size() > 1 && hasKnownNames(next));
    }

    /** Exports that were joined have a header in the middle. */
    private boolean hasKnownNames(Row row) {
        return row.cells().stream().anyMatch(PlainHeaders::isKnown)
                && row.cells().stream()
                        .allMatch(cell -> PlainHeaders.isKnown(cell)
                                || (!cell.contains("@") && cells.in(cell, false).isEmpty()));
    }

    private boolean hasOnlyNames(Row row) {
        return filled(row).size() > 1
                && filled(row).stream()
                        .allMatch(cell -> !cell.contains("@")
                                && cell.chars().anyMatch(Character::isLetter)
                                && cells.in(cell, false).isEmpty());
    }

    private void adopt(List<String> names) {
        if (!names.equals(header)) {
            header = names;
            columns = new PlainHeaders(list).choose(names, column -> !isFilledWithOtherThings(column));
        }
    }

    /** As a column called "Address" is, if it holds streets. */
    private boolean isFilledWithOtherThings(int column) {
        List<String> sample = ahead.stream()
                .filter(row -> column < row.cells().size())
                .map(row -> row.cells().get(column))
                .filter(cell -> !cell.isEmpty())
                .toList();
        return !sample.isEmpty()
                && sample.stream().allMatch(cell -> cells.in(cell, true).isEmpty());
    }

    private boolean takeWithRemark(Row row) {
        Matcher line = REMARK.matcher(row.text());
        List<Found> found = line.matches() ? cells.in(line.group(1), true) : List.of();
        if (found.size() != 1) {
            return false;
        }
        boolean allows = values.contains("white") || values.contains("accept");
        if (line.group(2).equalsIgnoreCase("dunno")
                || (allows && REFUSAL.matcher(line.group(2)).matches())) {
            skip(row, "its own action is not this list's; move it to a list of its own");
        } else {
            take(row, found);
        }
        return true;
    }

    private List<Found> entries(Row row) {
        List<String> all = row.cells();
        List<Found> found = new ArrayList<>();
        // A row with other cells than the header has, such as a line added by hand, does not follow its columns.
        boolean regular = all.size() > 1 && all.stream().skip(header.size()).allMatch(String::isEmpty);
        if (regular && !columns.isEmpty()) {
            columns.stream()
                    .filter(column -> column < all.size())
                    .forEach(column -> found.addAll(cells.in(all.get(column), true)));
            return found;
        }
        boolean alone = all.size() == 1 || filled(row).size() == 1;
        all.forEach(cell -> found.addAll(cells.in(cell, alone)));
        if (found.size() > 1) {
            List<String> addresses =
                    found.stream().filter(Found::isFullAddress).map(Found::key).toList();
            // Beside an address, a bare name may be its user's or, among mailboxes, its domain.
            found.removeIf(name -> addresses.stream()
                    .anyMatch(address -> address.startsWith(name.key() + "@")
                            || (list == Keyword.RECIPIENTS && !name.isFullAddress())));
        }
        return found;
    }

    private void take(Row row, List<Found> found) {
        List<String> keys = found.stream().map(Found::key).distinct().toList();
        if (keys.isEmpty()) {
            List<String> filled = filled(row);
            boolean oneWord = filled.size() == 1 && !filled.get(0).contains(" ");
            String none = "it holds no entry for " + list.text();
            skip(row, oneWord ? cells.advice(filled.get(0)).orElse(none) : none);
        } else if (keys.size() > 1 && !aliases(found).containsAll(keys)) {
            skip(
                    row,
                    "it may mean " + Mistakes.quote(keys.get(0)) + " or " + Mistakes.quote(keys.get(1))
                            + "; write one entry a line, or name one column " + columnName() + " in a header row");
        } else {
            keys.forEach(key -> into.accept(new Entry(key, values, false, row.position())));
        }
    }

    private String columnName() {
        return switch (list) {
            case CLIENT_LIST -> "IP";
            case ENV_TO, IGNORE -> "Domain";
            default -> "Email";
        };
    }

    private static Set<String> aliases(List<Found> found) {
        return found.stream().filter(Found::alias).map(Found::key).collect(Collectors.toSet());
    }

    private static List<String> filled(Row row) {
        return row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    }

    private void skip(Row row, String why) {
        warnings.add(row.position(), "skipped " + Mistakes.quote(row.text()) + ": " + why);
    }
}
