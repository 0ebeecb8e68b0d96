package org.jamesdnsbl.core.content;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The first distinct names of a message, up to a capacity. Bare names cannot crowd out link targets. */
final class FirstSeen {
    private final int capacity;
    private final Set<String> links = new LinkedHashSet<>();
    private final Set<String> bareNames = new LinkedHashSet<>();

    FirstSeen(int capacity) {
        this.capacity = capacity;
    }

    boolean hasRoom(boolean forLink) {
        return (forLink ? links.size() : links.size() + bareNames.size()) < capacity;
    }

    /** Whether adding the name again would change nothing. */
    boolean has(String name, boolean isLink) {
        return links.contains(name) || (!isLink && bareNames.contains(name));
    }

    void add(String name, boolean isLink) {
        if (!hasRoom(isLink) || has(name, isLink)) {
            return;
        }
        if (isLink) {
            links.add(name);
            bareNames.remove(name);
        } else {
            bareNames.add(name);
        }
    }

    /** Link targets, then bare names, each in the order of the message. */
    List<String> names() {
        return Stream.concat(links.stream(), bareNames.stream()).limit(capacity).toList();
    }
}
