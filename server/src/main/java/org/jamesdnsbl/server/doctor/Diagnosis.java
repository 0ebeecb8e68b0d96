package org.jamesdnsbl.server.doctor;

import java.util.List;
import java.util.Locale;

/**
 * One thing that the doctor looked at.
 *
 * @param remedy empty if all is well
 */
public record Diagnosis(Level level, String finding, String remedy) {
    /** A fault loses or refuses mail, or leaves a configured check undone. */
    public enum Level {
        OK,
        WARNING,
        FAULT
    }

    /** The first few names, and how many are left. */
    static String some(List<String> names) {
        int shown = Math.min(names.size(), 3);
        return String.join(", ", names.subList(0, shown))
                + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
    }

    static Diagnosis ok(String finding) {
        return new Diagnosis(Level.OK, finding, "");
    }

    static Diagnosis warning(String finding, String remedy) {
        return new Diagnosis(Level.WARNING, finding, remedy);
    }

    static Diagnosis fault(String finding, String remedy) {
        return new Diagnosis(Level.FAULT, finding, remedy);
    }

    @Override
    public String toString() {
        String line = String.format("%-8s %s", level.name().toLowerCase(Locale.ROOT), finding);
        return remedy.isEmpty() ? line : line + "\n         remedy: " + remedy;
    }
}
