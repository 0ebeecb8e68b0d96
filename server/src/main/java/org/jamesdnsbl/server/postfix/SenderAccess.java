package org.jamesdnsbl.server.postfix;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.server.postfix.LookupTable.Row;
import org.jamesdnsbl.server.postfix.Restrictions.Access;
import org.jamesdnsbl.server.postfix.Restrictions.Restriction;

/** {@code check_sender_access} as entries of {@code env_from}, and the permits of {@code check_recipient_access}. */
record SenderAccess(Restrictions restrictions, boolean parentMatches, Omissions omissions) {
    private static final String SENDERS = "check_sender_access";
    private static final String RECIPIENTS = "check_recipient_access";

    List<String> senders() {
        List<String> entries = new ArrayList<>();
        rowsByKey(SENDERS).forEach((key, row) -> {
            Access access = walk(SENDERS, key);
            String listing = access == Access.REJECT ? "black" : access == Access.PERMIT ? "white" : "unknown";
            AddressKeys.spell(key, row.place(), omissions).ifPresent(word -> entries.add(word + " " + listing + ";"));
        });
        return entries;
    }

    List<String> exceptedRecipients() {
        List<String> entries = new ArrayList<>();
        rowsByKey(RECIPIENTS).forEach((key, row) -> {
            Access access = walk(RECIPIENTS, key);
            if (access == Access.PERMIT) {
                AddressKeys.spell(key, row.place(), omissions).ifPresent(word -> entries.add(word + ";"));
            } else if (access == Access.REJECT) {
                omissions.add(
                        row.place() + " " + row.key(),
                        "to refuse a recipient, give it a context with env_from black {}");
            }
        });
        return entries;
    }

    /** Our keys for all that the tables name. */
    private Map<String, Row> rowsByKey(String check) {
        Map<String, Row> rows = new LinkedHashMap<>();
        for (LookupTable table : restrictions.tables(check)) {
            for (Row row : table.rows().values()) {
                String key = row.key();
                boolean domain = !key.contains("@") && !key.equals("<>");
                if (key.startsWith("@") || (key.startsWith(".") && parentMatches)) {
                    omissions.add(row.place() + " " + key, "never matches in this Postfix");
                    continue;
                }
                if (!domain || key.contains(".")) {
                    rows.putIfAbsent(key, row);
                }
                if (domain && parentMatches) {
                    rows.putIfAbsent("." + key, row);
                }
            }
        }
        return rows;
    }

    private Access walk(String check, String key) {
        List<String> keys = AddressKeys.searchOrder(key, parentMatches);
        return restrictions.walk(
                step -> step.table()
                        .filter(table -> step.is(check))
                        .flatMap(table -> table.first(keys))
                        .map(restrictions::accessOf)
                        .orElse(Access.DUNNO),
                SenderAccess::judgesTheClient);
    }

    private static boolean judgesTheClient(Restriction step) {
        return step.asksDns() || step.is("check_client_access");
    }
}
