package org.jamesdnsbl.core.syntax;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jamesdnsbl.core.support.Position;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a plain list into rows and cells. The CSV parser gets one row at a time: given the whole file, it would let one
 * stray quotation mark swallow all that follows.
 */
final class PlainRows {
    static final int MAX_LINE_LENGTH = 65_536;
    /** How far ahead it looks for the delimiter, and for the end of a cell with line breaks. */
    static final int LINES_AHEAD = 100;

    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([,;\\t|])\"?");
    private static final CharMatcher QUOTE = CharMatcher.is('"');
    private static final CharMatcher UNSEEN =
            CharMatcher.anyOf("\u200B\u200E\u200F\u202A\u202C\u2060\uFEFF\u00AD\u001A");

    record Row(String text, List<String> cells, Position position) {}

    private final String file;
    private final Iterator<String> lines;
    private final Deque<String> ahead = new ArrayDeque<>();
    private final char delimiter;
    private int taken;

    PlainRows(String file, Reader reader) {
        this.file = file;
        lines = new BufferedReader(reader).lines().iterator();
        fill();
        delimiter = ahead.stream()
                .limit(1)
                .filter(EXCEL_HINT.asMatchPredicate())
                .map(hint -> hint.charAt(hint.indexOf('=') + 1))
                .findFirst()
                .orElseGet(() -> Stream.of('\t', ';', ',')
                        .max(Comparator.comparingLong(this::linesWith))
                        .orElseThrow());
    }

    private long linesWith(char sign) {
        return ahead.stream()
                .filter(line ->
                        !isComment(line) && QUOTED.matcher(line).replaceAll("").indexOf(sign) >= 0)
                .count();
    }

    /** The next that is neither empty nor a comment; null at the end. */
    @Nullable
    Row next() {
        while (!ahead.isEmpty()) {
            Position position = new Position(file, taken + 1, 1);
            String line = take();
            if (!isComment(line) && !(taken == 1 && EXCEL_HINT.matcher(line).matches())) {
                List<String> cells = cells(line).stream()
                        .map(CharMatcher.whitespace()::trimFrom)
                        .toList();
                if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
                    return new Row(CharMatcher.whitespace().trimFrom(line), cells, position);
                }
            }
        }
        return null;
    }

    private boolean isComment(String line) {
        String text = line.stripLeading();
        return text.startsWith("#") || text.startsWith("//");
    }

    private List<String> cells(String line) {
        int quotes = QUOTE.countIn(line);
        Optional<List<String>> parsed =
                quotes == 0 ? Optional.empty() : quotes % 2 == 0 ? parse(line, true) : withLineBreaks(line);
        return parsed.orElseGet(() -> Splitter.on(delimiter).splitToList(line));
    }

    private Optional<List<String>> withLineBreaks(String first) {
        StringBuilder row = new StringBuilder(first);
        int more = 0;
        for (String line : ahead) {
            row.append('\n').append(line);
            more++;
            if (QUOTE.countIn(line) % 2 == 1) {
                // In a list of one column, two stray marks are likelier than a cell of several lines.
                Optional<List<String>> cells = parse(row.toString(), false).filter(all -> all.size() > 1);
                for (int i = 0; cells.isPresent() && i < more; i++) {
                    take();
                }
                return cells;
            }
        }
        return Optional.empty();
    }

    /** @param textAfterQuotes allows {@code "Lee, Ann" <ann@example.com>} */
    private Optional<List<String>> parse(String row, boolean textAfterQuotes) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != '\t')
                .setTrailingData(textAfterQuotes)
                .get();
        try (CSVParser parser = CSVParser.parse(row, format)) {
            List<CSVRecord> records = parser.getRecords();
            return records.size() == 1 ? Optional.of(records.get(0).toList()) : Optional.empty();
        } catch (IOException | UncheckedIOException notCsv) {
            return Optional.empty();
        }
    }

    private String take() {
        String line = ahead.remove();
        taken++;
        fill();
        return line;
    }

    private void fill() {
        while (ahead.size() < LINES_AHEAD && lines.hasNext()) {
            String line = lines.next();
            Position position = new Position(file, taken + ahead.size() + 1, 1);
            if (line.indexOf('\0') >= 0) {
                throw Mistakes.at(
                        position,
                        "a NUL character",
                        "text in UTF-8, Windows-1252, or UTF-16 with a byte-order mark; save a workbook as CSV");
            }
            if (line.length() > MAX_LINE_LENGTH) {
                throw Mistakes.at(position, "a very long line", "at most " + MAX_LINE_LENGTH + " characters");
            }
            ahead.add(UNSEEN.removeFrom(line));
        }
    }
}
