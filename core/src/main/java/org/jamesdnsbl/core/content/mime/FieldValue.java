package org.jamesdnsbl.core.content.mime;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.stream.NameValuePair;
import org.apache.james.mime4j.stream.ParserCursor;
import org.apache.james.mime4j.stream.RawFieldParser;
import org.apache.james.mime4j.util.ByteSequence;

/**
 * The body of a field such as {@code Content-Type}.
 *
 * @param value lower-case
 */
record FieldValue(String value, List<NameValuePair> parameters) {
    static final FieldValue ABSENT = new FieldValue("", List.of());

    /** A blank too, because some senders forget the semicolon. */
    private static final BitSet VALUE_END = RawFieldParser.INIT_BITSET(';', ' ', '\t', '"');

    /** What follows the name in RFC 2231's {@code name*=}, {@code name*0=} and {@code name*0*=}. */
    private static final Pattern SECTION = Pattern.compile("\\*(?:(\\d{1,5})\\*?)?");

    private static final Pattern ESCAPE = Pattern.compile("%\\p{XDigit}{2}");

    static FieldValue parse(ByteSequence body) {
        RawFieldParser parser = RawFieldParser.DEFAULT;
        ParserCursor cursor = new ParserCursor(0, body.length());
        parser.skipAllWhiteSpace(body, cursor);
        if (!cursor.atEnd() && body.byteAt(cursor.getPos()) == '"') {
            cursor.updatePos(cursor.getPos() + 1);
        }
        String value = parser.parseToken(body, cursor, VALUE_END).toLowerCase(Locale.ROOT);
        return new FieldValue(value, parser.parseParameters(body, cursor));
    }

    /** Empty if there is none. */
    String parameter(String name) {
        List<String> spellings = spellings(name);
        return spellings.isEmpty() ? "" : spellings.get(0);
    }

    /** The first plain value and the one in sections, as far as they are there. Clients differ on which counts. */
    List<String> spellings(String name) {
        List<String> spellings = new ArrayList<>();
        SortedMap<Integer, String> sections = new TreeMap<>();
        for (NameValuePair parameter : parameters) {
            String key = parameter.getName();
            String text = parameter.getValue();
            if (text == null || !key.regionMatches(true, 0, name, 0, name.length())) {
                continue;
            }
            if (key.length() == name.length()) {
                if (spellings.isEmpty()) {
                    spellings.add(text);
                }
                continue;
            }
            Matcher section = SECTION.matcher(key.substring(name.length()));
            if (section.matches()) {
                int number = section.group(1) == null ? 0 : Integer.parseInt(section.group(1));
                sections.putIfAbsent(number, key.endsWith("*") ? unescape(text, number == 0) : text);
            }
        }
        if (!sections.isEmpty()) {
            spellings.add(String.join("", sections.values()));
        }
        return spellings;
    }

    /** The first section begins with {@code charset'language'}. Only ASCII matters in the parameters that we read. */
    private static String unescape(String text, boolean first) {
        String escaped = first ? text.substring(text.indexOf('\'', text.indexOf('\'') + 1) + 1) : text;
        return ESCAPE.matcher(escaped).replaceAll(FieldValue::octet);
    }

    private static String octet(MatchResult escape) {
        return Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(), 1, 3)));
    }
}
