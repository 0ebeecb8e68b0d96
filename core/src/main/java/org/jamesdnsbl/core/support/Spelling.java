package org.jamesdnsbl.core.support;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Suggests what a mistyped word was meant to be. */
public final class Spelling {
    private static final int MAX_COMPARED = 64;

    private Spelling() {}

    /** The candidate that the fewest edits reach. There must be at least one. */
    public static String nearest(String word, Collection<String> candidates) {
        String typed = word.substring(0, Math.min(word.length(), MAX_COMPARED));
        return Collections.min(candidates, Comparator.comparingInt(candidate -> distance(typed, candidate)));
    }

    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
