package org.jamesdnsbl.core.syntax;

import com.google.common.net.InetAddresses;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jamesdnsbl.core.lists.CodeFilter;
import org.jamesdnsbl.core.lists.ListEntry.Action;

/**
 * One word of the form {@code TARGET[=IP,IP...|&MASK][/reject|/warn|/accept]}.
 *
 * @param target a list's name, or a zone
 */
public record ListUse(String target, CodeFilter filter, Action action) {
    private static final int MAX_MASK = 255;

    /** Reads a word of {@code dnsbl_list}. */
    public static ListUse parseName(String text) {
        return parse(text, Form.LIST_NAME);
    }

    /** Reads the string of {@code rbl_domains}, or the zone of {@code filter} or {@code uribl}. */
    public static List<ListUse> parseZones(String text) {
        return Arrays.stream(text.split(":"))
                .filter(item -> !item.isBlank())
                .map(item -> parse(item, Form.ZONE))
                .toList();
    }

    /** @throws IllegalArgumentException with what was expected */
    static ListUse parse(String text, Form targetForm) {
        String[] useAndAction = text.split("/", 2);
        String[] targetAndFilter = useAndAction[0].split("[=&]", 2);
        String target = targetForm.canonical(targetAndFilter[0].strip());
        CodeFilter filter = CodeFilter.ANY;
        if (targetAndFilter.length == 2) {
            boolean masked = text.charAt(targetAndFilter[0].length()) == '&';
            filter = masked ? mask(targetAndFilter[1].strip()) : codes(targetAndFilter[1]);
        }
        return new ListUse(target, filter, useAndAction.length == 2 ? action(useAndAction[1]) : Action.REJECT);
    }

    private static CodeFilter codes(String text) {
        Set<String> codes = new TreeSet<>();
        for (String item : text.split(",", -1)) {
            String code = item.strip();
            if (!code.matches("[0-9.]+") || !InetAddresses.isInetAddress(code)) {
                throw new IllegalArgumentException("IPv4 addresses after =, such as =127.0.0.2,127.0.0.3");
            }
            codes.add(code);
        }
        return new CodeFilter(Collections.unmodifiableSet(codes), 0, 0);
    }

    /** Takes 8, 0x08, and Exim's 0.0.0.8. */
    private static CodeFilter mask(String text) {
        int mask = 0;
        if (text.matches("0[xX]\\p{XDigit}{1,2}")) {
            mask = Integer.parseInt(text.substring(2), 16);
        } else if (text.matches("(0\\.0\\.0\\.)?\\d{1,3}")) {
            mask = Integer.parseInt(text.substring(text.lastIndexOf('.') + 1));
        }
        if (mask == 0 || mask > MAX_MASK) {
            throw new IllegalArgumentException("a mask from 1 to " + MAX_MASK + " after &");
        }
        return new CodeFilter(Set.of(), mask, 0);
    }

    private static Action action(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "reject" -> Action.REJECT;
            case "warn" -> Action.WARN;
            case "accept" -> Action.ACCEPT;
            default -> throw new IllegalArgumentException("/reject, /warn or /accept at its end");
        };
    }

    /** The canonical spelling. */
    @Override
    public String toString() {
        return target
                + (filter.codes().isEmpty() ? "" : "=" + String.join(",", filter.codes()))
                + (filter.mask() == 0 ? "" : "&" + filter.mask())
                + (action == Action.REJECT ? "" : "/" + action.name().toLowerCase(Locale.ROOT));
    }
}
