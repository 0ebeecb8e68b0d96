package org.jamesdnsbl.server.postfix;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The text source of a table. Keys are in lower case, in the order written; of two equal ones the first counts.
 *
 * @param ordered the first row that covers a client counts, as in a {@code cidr} table, and not the most exact
 */
record LookupTable(Map<String, Row> rows, boolean ordered) {
    record Row(String key, String value, String place) {}

    Optional<Row> first(List<String> keys) {
        return keys.stream().map(rows::get).filter(Objects::nonNull).findFirst();
    }

    /** The domain and then its parents, as Postfix spells them in either style. */
    static List<String> domainKeys(String domain, boolean parentMatches) {
        List<String> keys = new ArrayList<>(List.of(domain));
        for (int dot = domain.indexOf('.', 1); dot > 0; dot = domain.indexOf('.', dot + 1)) {
            keys.add(domain.substring(parentMatches ? dot + 1 : dot));
        }
        return keys;
    }
}
