package org.jamesdnsbl.core.history;

import com.google.common.net.InetAddresses;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Domains;

/**
 * One word of a query, with all that it may mean.
 *
 * @param names the terms that it may be as a whole: an id, a client, an address or a domain
 * @param folded what the subject or the sender's name must otherwise hold
 * @param parts the words within that, such as "o" and "brien"
 */
record SearchWord(Set<String> names, String folded, List<String> parts) {
    private static final int MAX_PARTS = 12;

    static SearchWord of(String word) {
        String bare = Terms.bare(word).toLowerCase(Locale.ROOT);
        Set<String> names = new LinkedHashSet<>(List.of(bare));
        String name = bare.replaceFirst("^(\\*?@|\\*(?=\\.))", "");
        String literal = name.replaceAll("^\\[(ipv6:)?|]$", "");
        if (literal.indexOf('%') < 0 && InetAddresses.isInetAddress(literal)) {
            names.add(InetAddresses.toAddrString(InetAddresses.forString(literal)));
        } else if (name.contains("@")) {
            names.add(Address.of(name).key());
        } else if (name.startsWith(".")) {
            Domains.toAscii(name.substring(1)).ifPresent(domain -> names.add("." + domain));
        } else if (name.contains(".")) {
            Domains.toAscii(name).ifPresent(names::add);
        }
        // Quotation marks round a phrase are not part of it.
        String folded = Terms.fold(word).replaceAll("^[\"“”„]+|[\"“”„,]+$", "");
        return new SearchWord(
                names,
                folded,
                Terms.words(folded).stream().distinct().limit(MAX_PARTS).toList());
    }

    /** A dash between words tells the index nothing, and can only be looked for in rows that other words found. */
    boolean isPunctuation() {
        return parts.isEmpty() && !names.contains(Address.NULL.key());
    }

    String expression() {
        StringJoiner any = new StringJoiner(" OR ", "(", ")");
        names.forEach(name -> any.add(quoted(name)));
        if (parts.size() > 1 || (parts.size() == 1 && !names.contains(parts.get(0)))) {
            StringJoiner all = new StringJoiner(" AND ", "(", ")");
            parts.forEach(part -> all.add(quoted(part)));
            any.add(all.toString());
        }
        return any.toString();
    }

    static String quoted(String term) {
        return Terms.token(term, new StringBuilder("\"")).append('"').toString();
    }

    boolean matches(Set<String> terms, String prose) {
        return names.stream().anyMatch(terms::contains) || (terms.containsAll(parts) && prose.contains(folded));
    }
}
