package org.jamesdnsbl.core.syntax;

import java.io.BufferedReader;
import java.io.Reader;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.support.Position;

/** Takes envelope entries out of a DCC {@code whiteclnt} file, whose lines read {@code [count] type value}. */
final class DccImport {
    private static final Set<String> COUNTS = Set.of("ok", "ok2", "many", "mx", "mxdcc", "submit");
    private static final Pattern BLANKS = Pattern.compile("[\\h\\s\\x{1A}\\x{200B}\\x{FEFF}]+");
    private static final Pattern COMMENT = Pattern.compile("(^|\\h)#.*");

    private final Form form;
    private final Map<String, List<String>> valuesByCount;
    private final Sources sources;
    private final Warnings warnings;
    private final Consumer<Entry> into;
    private String count = "";

    private DccImport(
            Form form,
            Map<String, List<String>> valuesByCount,
            Sources sources,
            Warnings warnings,
            Consumer<Entry> into) {
        this.form = form;
        this.valuesByCount = valuesByCount;
        this.sources = sources;
        this.warnings = warnings;
        this.into = into;
    }

    static DccImport recipients(String count, Sources sources, Warnings warnings, Consumer<Entry> into) {
        return new DccImport(Form.RECIPIENT, Map.of(count, List.of()), sources, warnings, into);
    }

    static DccImport senders(Sources sources, Warnings warnings, Consumer<Entry> into) {
        return new DccImport(
                Form.SENDER, Map.of("ok", List.of("white"), "many", List.of("black")), sources, warnings, into);
    }

    void read(Word file) {
        sources.include(file, this::readLines);
    }

    private void readLines(String file, Reader reader) {
        int number = 0;
        for (Iterator<String> lines = new BufferedReader(reader).lines().iterator(); lines.hasNext(); ) {
            String line = lines.next();
            Position position = new Position(file, ++number, 1);
            if (line.indexOf('\0') >= 0) {
                throw Mistakes.at(
                        position, "a NUL character", "text in UTF-8, Windows-1252, or UTF-16 with a byte-order mark");
            }
            String fields =
                    BLANKS.matcher(COMMENT.matcher(line).replaceFirst("")).replaceAll(" ");
            readLine(fields.strip(), position);
        }
    }

    private void readLine(String line, Position position) {
        String first = firstField(line);
        if (first.equals("include")) {
            read(new Word(rest(line).replaceFirst("^\"(.*)\"$", "$1"), true, position));
            return;
        }
        boolean counted = COUNTS.contains(first) || Form.isNumber(first);
        if (counted) {
            count = first;
        }
        String typeAndValue = counted ? rest(line) : line;
        String type = firstField(typeAndValue);
        String value = rest(typeAndValue);
        if (type.equals(form == Form.SENDER ? "env_from" : "env_to")) {
            take(value, position);
        } else if (form == Form.SENDER
                && type.equals("substitute")
                && firstField(value).equals("mail_host")) {
            take(rest(value), position);
        }
    }

    /** The file is often a customer's, so a bad address in it must not stop everyone's configuration from loading. */
    private void take(String value, Position position) {
        List<String> values = valuesByCount.get(count);
        if (values == null) {
            return;
        }
        int open = value.indexOf('<');
        int close = value.indexOf('>', open + 1);
        String address = open >= 0 && close >= 0 ? value.substring(open, close + 1) : value.split(" ", 2)[0];
        try {
            String key = form.canonical(address);
            into.accept(new Entry(key.equals("postmaster") ? "postmaster@" : key, values, true, position));
        } catch (IllegalArgumentException e) {
            warnings.add(position, "skipped " + Mistakes.quote(value) + ", which is not " + e.getMessage());
        }
    }

    private static String firstField(String text) {
        return text.split(" ", 2)[0].toLowerCase(Locale.ROOT);
    }

    private static String rest(String text) {
        int blank = text.indexOf(' ');
        return blank < 0 ? "" : text.substring(blank + 1);
    }
}
