package org.jamesdnsbl.core.queue;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;
import org.jamesdnsbl.core.support.TextDecoder;

/** A message's Subject and From, decoded, each on one line. */
record Heading(String subject, String author) {
    private static final int MAX_HEADER_BYTES = 64 << 10;
    private static final int MAX_FIELD_BYTES = 4096;
    private static final int MAX_LENGTH = 300;
    private static final Pattern FIELD = Pattern.compile(
            "^(subject|from)[ \\t]*:", Pattern.CASE_INSENSITIVE | Pattern.MULTILINE | Pattern.UNIX_LINES);
    private static final Pattern FIELD_END = Pattern.compile("\\n(?![ \\t])");
    private static final Pattern HEADER_END = Pattern.compile("(?:^|\\n)\\r?\\n");
    private static final Pattern BLANKS = Pattern.compile("[\\p{Cc}\\p{Z}\\u202A-\\u202E\\u2066-\\u2069]+");

    /** What {@link Headings} has stored, or else what the message says. */
    static Heading of(QueueDb db, long body) throws SQLException {
        List<Heading> stored = db.query(
                "SELECT subject, author FROM heading WHERE body = ?",
                row -> new Heading(row.getString(1), row.getString(2)),
                body);
        return stored.isEmpty() ? read(db, body) : stored.get(0);
    }

    static Heading read(QueueDb db, long body) throws SQLException {
        List<String> start = db.query(
                "SELECT substr(bytes, 1, ?) FROM chunk WHERE body = ? AND number = 0",
                row -> new String(Objects.requireNonNullElse(row.getBytes(1), new byte[0]), ISO_8859_1),
                MAX_HEADER_BYTES,
                body);
        return parse(start.isEmpty() ? "" : start.get(0));
    }

    /** @param start the first bytes of a message, one to each character */
    static Heading parse(String start) {
        Matcher end = HEADER_END.matcher(start);
        String header = end.find() ? start.substring(0, end.start()) : start;
        Map<String, String> fields = new HashMap<>();
        for (Matcher field = FIELD.matcher(header); fields.size() < 2 && field.find(); ) {
            Matcher fieldEnd = FIELD_END.matcher(header);
            int to = fieldEnd.find(field.end()) ? fieldEnd.start() : header.length();
            fields.putIfAbsent(
                    field.group(1).toLowerCase(Locale.ROOT),
                    header.substring(field.end(), Math.min(to, field.end() + MAX_FIELD_BYTES)));
        }
        return new Heading(decode(fields.getOrDefault("subject", "")), decode(fields.getOrDefault("from", "")));
    }

    private static String decode(String raw) {
        String text = TextDecoder.decode(raw.replace("\r", "").replace("\n", "").getBytes(ISO_8859_1));
        String line = BLANKS.matcher(DecoderUtil.decodeEncodedWords(text, DecodeMonitor.SILENT))
                .replaceAll(" ")
                .strip();
        return line.codePointCount(0, line.length()) <= MAX_LENGTH
                ? line
                : line.substring(0, line.offsetByCodePoints(0, MAX_LENGTH));
    }

    /** What a search looks in. */
    String folded() {
        return (subject + "\n" + author).toLowerCase(Locale.ROOT);
    }
}
