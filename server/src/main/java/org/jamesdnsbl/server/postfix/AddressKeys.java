package org.jamesdnsbl.server.postfix;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.syntax.Keys;

/** Between a key of ours and the keys that Postfix tries for an address which only that key covers. */
final class AddressKeys {
    /** No table's key holds a blank. */
    private static final String ANY_LABEL = " ";

    private AddressKeys() {}

    static String domainOf(String key) {
        return key.startsWith(".") ? ANY_LABEL + key : key.substring(key.lastIndexOf('@') + 1);
    }

    static List<String> searchOrder(String key, boolean parentMatches) {
        if (key.equals("<>") || key.endsWith("@")) {
            return List.of(key);
        }
        List<String> keys = new ArrayList<>();
        int at = key.lastIndexOf('@');
        if (at > 0) {
            keys.add(key);
        }
        keys.addAll(LookupTable.domainKeys(domainOf(key), parentMatches));
        if (at > 0) {
            keys.add(key.substring(0, at + 1));
        }
        return keys;
    }

    /** The key as a word of our files; empty if it is none. A star is no wildcard to Postfix, and must not become one. */
    static Optional<String> spell(String key, String place, Omissions omissions) {
        Optional<String> canonical = Keys.address(key).filter(valid -> !key.contains("*"));
        if (canonical.isEmpty()) {
            omissions.add(place + " " + key, "is no address or domain");
        }
        return canonical.map(word -> word.matches("[\\w@+=-]*[.@][\\w.@+=-]*") ? word : '"' + word + '"');
    }
}
