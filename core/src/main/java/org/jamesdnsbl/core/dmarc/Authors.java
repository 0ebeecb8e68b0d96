package org.jamesdnsbl.core.dmarc;

import com.google.common.base.CharMatcher;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.dns.DnsNames;

/** Finds the domains in {@code From} fields, reading broken ones as a mail client would show them. */
final class Authors {
    /** One more than are judged, so that the caller can tell that there were too many. */
    static final int MAX_DOMAINS = 9;

    private static final CharMatcher ENDS_NAME =
            CharMatcher.whitespace().or(CharMatcher.inRange('\0', ' ')).or(CharMatcher.anyOf("\"'()<>[]\\:;,"));

    private final Set<String> domains = new LinkedHashSet<>();

    private Authors() {}

    static List<String> domainsIn(List<String> fields) {
        Authors authors = new Authors();
        for (String field : fields) {
            if (!authors.read(withoutText(field))) {
                // With its only address inside quotes or a comment, that is what the reader sees.
                authors.read(field);
            }
        }
        return List.copyOf(authors.domains);
    }

    /** Without comments and quoted strings. One that is never closed is no such thing, and stays. */
    private static String withoutText(String field) {
        StringBuilder kept = new StringBuilder();
        int opened = -1;
        int depth = 0;
        for (int i = 0; i < field.length(); i++) {
            char sign = field.charAt(i);
            if (opened < 0) {
                if (sign == '"' || sign == '(') {
                    opened = i;
                    depth = 1;
                } else {
                    kept.append(sign);
                }
            } else if (sign == '\\') {
                i++;
            } else {
                boolean comment = field.charAt(opened) == '(';
                depth += sign == (comment ? ')' : '"') ? -1 : comment && sign == '(' ? 1 : 0;
                opened = depth == 0 ? -1 : opened;
            }
        }
        return opened < 0
                ? kept.toString()
                : kept.append(field, opened, field.length()).toString();
    }

    /** Returns whether the text holds a domain. What stands before an angle bracket is a display name. */
    private boolean read(String text) {
        boolean found = false;
        int start = 0;
        int angle = -1;
        for (int i = 0; i <= text.length(); i++) {
            char sign = i < text.length() ? text.charAt(i) : ',';
            if (angle >= 0 && (sign == '>' || i == text.length())) {
                found |= add(text.substring(angle + 1, i));
                angle = -1;
                start = i + 1;
            } else if (angle < 0 && sign == '<') {
                angle = i;
            } else if (angle < 0 && (sign == ',' || sign == ';')) {
                found |= add(text.substring(start, i));
                start = i + 1;
            }
        }
        return found;
    }

    private boolean add(String address) {
        int at = address.lastIndexOf('@');
        if (at < 0 || domains.size() == MAX_DOMAINS) {
            return at >= 0;
        }
        // RFC 5322, 4.4: blanks may stand round the dots.
        StringBuilder name = new StringBuilder();
        boolean gap = false;
        for (int i = at + 1; i < address.length(); i++) {
            char sign = address.charAt(i);
            if (sign == ' ' || sign == '\t') {
                gap = !name.isEmpty() && name.charAt(name.length() - 1) != '.';
            } else if (ENDS_NAME.matches(sign) || (gap && sign != '.')) {
                break;
            } else {
                name.append(sign);
                gap = false;
            }
        }
        String domain = Domains.toAscii(name.toString()).orElse("");
        boolean valid = DnsNames.isPlain(domain);
        if (valid) {
            domains.add(domain);
        }
        return valid;
    }
}
