package org.jamesdnsbl.core.syntax;

import java.util.ArrayList;
import java.util.List;

/** What a block or an included file holds so far: either statements or entries. */
record Items(List<Statement> statements, Entries.Builder entries) {
    Items(Traits traits) {
        this(new ArrayList<>(), new Entries.Builder(traits));
    }
}
