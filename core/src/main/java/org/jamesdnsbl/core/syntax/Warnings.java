package org.jamesdnsbl.core.syntax;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jamesdnsbl.core.support.Position;

/** What loads but is probably not meant. Each is one line, {@code file:line:column: warning: ...}. */
public final class Warnings {
    static final int MAX_LISTED = 200;

    private final Set<String> listed = new LinkedHashSet<>();
    private int unlisted;

    public void add(Position position, String finding) {
        if (listed.size() < MAX_LISTED) {
            listed.add(position + ": warning: " + finding);
        } else {
            unlisted++;
        }
    }

    public List<String> lines() {
        List<String> lines = new ArrayList<>(listed);
        if (unlisted > 0) {
            lines.add("warning: " + unlisted + " more warnings are not shown");
        }
        return List.copyOf(lines);
    }
}
