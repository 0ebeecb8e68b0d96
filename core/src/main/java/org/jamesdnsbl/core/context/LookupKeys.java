package org.jamesdnsbl.core.context;

import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.address.Address;

/** What to look an address up by, best first. A policy with no entry for subdomains is spared their keys. */
enum LookupKeys {
    PLAIN,
    WITH_SUBDOMAINS;

    static final int MAX_DOMAIN_LENGTH = 255;

    /**
     * For {@code bob@a.one.example}: itself, {@code bob@.one.example} (what {@code bob@} stands for under an ancestor
     * that lists subdomains), {@code a.one.example}, {@code .one.example}, {@code .example}, {@code bob@}.
     */
    List<String> of(Address address) {
        List<String> plain = address.lookupKeys();
        List<String> parents = this == PLAIN ? List.of() : parentsOf(address.domain());
        if (parents.isEmpty()) {
            return plain;
        }
        int domain = plain.indexOf(address.domain());
        List<String> users = plain.subList(domain + 1, plain.size());
        List<String> keys = new ArrayList<>(plain.subList(0, domain));
        parents.forEach(parent -> users.forEach(user -> keys.add(user + parent)));
        keys.add(address.domain());
        keys.addAll(parents);
        keys.addAll(users);
        return keys;
    }

    /** The entries for subdomains that cover this domain, nearest first. An address literal has none. */
    static List<String> parentsOf(String domain) {
        List<String> parents = new ArrayList<>();
        if (!domain.startsWith("[")) {
            // A client may send a longer name, but no entry is longer.
            int from = Math.max(1, domain.length() - MAX_DOMAIN_LENGTH);
            for (int dot = domain.indexOf('.', from); dot > 0; dot = domain.indexOf('.', dot + 1)) {
                parents.add(domain.substring(dot));
            }
        }
        return parents;
    }
}
