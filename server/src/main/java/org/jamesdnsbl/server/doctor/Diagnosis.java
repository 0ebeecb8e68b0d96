package org.jamesdnsbl.server.doctor;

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
