package org.jamesdnsbl.core.syntax;

import java.util.List;
import java.util.Set;

/**
 * What one file that a pattern matched has given, with all that it includes. It loads or fails as a whole.
 *
 * @param files the names of all that were read for it, as positions give them
 * @param contexts the dotted names of those that it defines
 * @param version changes with the content of any of the files
 */
public record GlobMatch(
        Key key, List<Statement> statements, Entries entries, Set<String> files, Set<String> contexts, long version) {
    private static final String LAST_GOOD = " (last good version)";

    /**
     * A file may be matched in many places, and be good in only some.
     *
     * @param context the dotted name of the one in which the include stands; empty at the top
     * @param block the keyword of the innermost block around it
     */
    public record Key(String file, String context, String block) {
        String lastGoodName() {
            return file + LAST_GOOD;
        }
    }

    /** Whether a position's file is a stored copy. */
    public static boolean isLastGood(String file) {
        return file.endsWith(LAST_GOOD);
    }

    /** Whether it put something from that file into that context. */
    public boolean gave(String context, String file) {
        return files.contains(file) && (key.context().equals(context) || contexts.contains(context));
    }
}
