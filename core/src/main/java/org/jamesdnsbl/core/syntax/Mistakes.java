package org.jamesdnsbl.core.syntax;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.support.UserException;

/** Words the errors of a configuration: {@code file:line:column: found this, expected that}. */
public final class Mistakes {
    private static final int MAX_SHOWN = 120;
    private static final Pattern DOTTED_NAME = Pattern.compile("[^\\s=,:/&]+");

    private Mistakes() {}

    public static UserException at(Position position, String found, String expected) {
        return at(List.of(position), found, expected);
    }

    /** For a clash, which a change at either place would mend. It is reported at the first. */
    public static Mistake at(List<Position> places, String found, String expected) {
        return new Mistake(places.get(0) + ": found " + found + ", expected " + expected, places);
    }

    /** To follow what was expected, if the word is a habit from other programs' files; else empty. */
    public static String advice(String word) {
        return Habits.advice(word);
    }

    /** The operator's text on one short line. Letters beyond ASCII stay, so that it can be searched for. */
    public static String quote(String text) {
        String shown = text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text;
        return '"' + shown.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?") + '"';
    }

    /** For text that may be a zone. Errors are logged and mailed, and a zone's first labels may be an access key. */
    public static String quoteHidingZones(String text) {
        return quote(
                DOTTED_NAME.matcher(text).replaceAll(name -> Matcher.quoteReplacement(lastTwoLabels(name.group()))));
    }

    private static String lastTwoLabels(String name) {
        String[] labels = name.split("\\.+");
        boolean numeric = name.chars().allMatch(c -> c == '.' || Character.isDigit(c));
        return labels.length <= 2 || numeric
                ? name
                : "..." + labels[labels.length - 2] + "." + labels[labels.length - 1];
    }
}
