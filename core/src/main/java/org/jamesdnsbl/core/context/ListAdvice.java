package org.jamesdnsbl.core.context;

import java.util.Map;
import org.jamesdnsbl.core.lists.CodeFilter;
import org.jamesdnsbl.core.lists.Zone;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jamesdnsbl.core.syntax.Warnings;

/** Warns of lists that can never give a hit. A list is called by its label, since its zone may hold an access key. */
final class ListAdvice {
    private static final Map<String, String> CLOSED = Map.ofEntries(
            Map.entry("sorbs.net", "SORBS"),
            Map.entry("njabl.org", "NJABL"),
            Map.entry("ahbl.org", "AHBL"),
            Map.entry("dsbl.org", "DSBL"),
            Map.entry("ordb.org", "ORDB"),
            Map.entry("orbs.org", "ORBS"),
            Map.entry("osirusoft.com", "Osirusoft"),
            Map.entry("blitzed.org", "Blitzed OPM"),
            Map.entry("rfc-ignorant.org", "RFC-Ignorant"),
            Map.entry("spamcannibal.org", "SpamCannibal"));

    private ListAdvice() {}

    static void checkZone(Zone zone, Position position, Warnings warnings) {
        String domain = Zone.unnamed(zone.name(), zone.kind()).label();
        String operator = CLOSED.get(domain);
        if (operator != null) {
            warnings.add(
                    position,
                    "the list " + Mistakes.quote(zone.label()) + " belongs to " + operator + " (" + domain
                            + "), which has closed; remove it, since a dead list may come to list everyone");
        }
    }

    static void checkFilter(Zone zone, CodeFilter filter, Position position, Warnings warnings) {
        for (String code : filter.codes()) {
            if (CodeFilter.isNeverListing(code)) {
                warnings.add(
                        position,
                        "=" + code + " can never match for the list " + Mistakes.quote(zone.label())
                                + ": an answer outside 127.0.0.0/8 or in 127.255.255.0/24 is no listing");
            }
        }
    }
}
