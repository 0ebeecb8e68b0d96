package org.jamesdnsbl.core.syntax;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;

/** Compiles the operator's regular expressions: they ignore case and run in linear time. */
public final class Regexes {
    static final int MAX_NESTING = 50;
    /** RE2/J writes counted repeats out in full, and has no limit of its own on the result. */
    static final int MAX_EXPANDED_LENGTH = 5000;

    /** An escape, a character class, a counted repeat with its largest count, or any other character. */
    private static final java.util.regex.Pattern PART = java.util.regex.Pattern.compile(
            "\\\\Q.*?(?:\\\\E|$)|\\\\[xpP]\\{[^}]*+}|\\\\.|\\[\\^?+]?+(?:\\[:\\^?\\w++:]|\\\\.|[^]])*+]"
                    + "|\\{(?:\\d++,)?(\\d{1,4}),?}|.");

    private Regexes() {}

    /** @throws IllegalArgumentException with what was expected */
    public static Pattern compile(String regex) {
        checkSize(regex);
        try {
            return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException("a regular expression in RE2 syntax (" + e.getDescription() + ")", e);
        }
    }

    private static void checkSize(String regex) {
        Deque<Integer> groupStarts = new ArrayDeque<>();
        int length = 0;
        int atomStart = 0;
        for (Matcher part = PART.matcher(regex); part.find(); ) {
            String count = part.group(1);
            if (count != null) {
                length += (length - atomStart) * Math.max(Integer.parseInt(count) - 1, 0);
            } else {
                switch (part.group()) {
                    case "(" -> groupStarts.push(length);
                    case ")" -> atomStart = groupStarts.isEmpty() ? 0 : groupStarts.pop();
                    case "*", "+", "?" -> {}
                    default -> atomStart = length;
                }
                length += part.group().startsWith("\\Q") ? part.group().length() : 1;
            }
            if (length > MAX_EXPANDED_LENGTH || groupStarts.size() > MAX_NESTING) {
                throw new IllegalArgumentException("a regular expression at most " + MAX_NESTING + " groups deep and "
                        + MAX_EXPANDED_LENGTH + " characters long with its {n} repeats written out");
            }
        }
    }
}
