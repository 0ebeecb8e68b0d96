package org.jamesdnsbl.server.postfix;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jamesdnsbl.core.support.Printable;

/** What was not carried over, or not exactly. */
final class Omissions {
    private final Set<String> lines = new LinkedHashSet<>();

    void add(String what, String why) {
        lines.add(Printable.line(what) + ": " + Printable.line(why));
    }

    List<String> lines() {
        return List.copyOf(lines);
    }
}
