package org.jamesdnsbl.core.syntax;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.settings.Values;

/** Sizes and durations, spelled as in {@code server.properties}. A customer's size may be far above a message's. */
public final class Quantities {
    private static final Pattern SIZE = Pattern.compile("(\\d{1,15})([kmgt]?)b?");
    private static final Map<String, Integer> SHIFTS = Map.of("", 0, "k", 10, "m", 20, "g", 30, "t", 40);
    private static final long MAX_BYTES = 1000L << 40;

    private Quantities() {}

    /** @throws IllegalArgumentException with what was expected */
    public static long bytes(String text) {
        Matcher parts = SIZE.matcher(text.toLowerCase(Locale.ROOT));
        if (parts.matches()) {
            long number = Long.parseLong(parts.group(1));
            int shift = SHIFTS.getOrDefault(parts.group(2), 0);
            if (number > 0 && number <= MAX_BYTES >> shift) {
                return number << shift;
            }
        }
        throw new IllegalArgumentException("a size in one word, such as 500MB or 20GB, above zero and up to 1000TB");
    }

    /** @throws IllegalArgumentException with what was expected */
    public static Duration duration(String text) {
        return Values.duration(text);
    }
}
