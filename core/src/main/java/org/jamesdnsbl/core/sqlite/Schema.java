package org.jamesdnsbl.core.sqlite;

import java.util.List;

/**
 * The format of one store. Steps are only ever added, so that what a user has stored opens in every later release.
 *
 * @param steps for each format version from 1, the SQL statements, separated by semicolons, that lead to it
 */
public record Schema(List<String> steps) {
    public static Schema of(String... steps) {
        return new Schema(List.of(steps));
    }

    public int version() {
        return steps.size();
    }
}
