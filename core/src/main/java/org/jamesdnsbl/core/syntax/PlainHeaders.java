package org.jamesdnsbl.core.syntax;

import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The names that spreadsheets and directories give to a column of entries. */
final class PlainHeaders {
    private static final String MAIL = "(user|primary)?(e?mail|smtp)(add?ress?e?(es|n|required)?|s)?|add?ress?e?s?"
            + "|proxyaddresses|mailbox|recipients?|senders?|courriel|correo(electr.nico)?|adressee?mail";
    private static final String DOMAIN = "(e?mail|relay)?(domain|dom.ne|domaine|dominio)(s|names?)?";
    private static final String HOST = DOMAIN + "|hosts?|hostname|url";
    private static final String CLIENT = "(client)?ip(v)?(add?ress?e?s?)?|add?ress?e?s?|networks?|cidr|subnet|client";
    private static final Pattern ANY = Pattern.compile(String.join("|", MAIL, HOST, CLIENT));
    private static final Pattern NO_LETTER = Pattern.compile("\\P{L}+");
    private static final int MAX_NAME_LENGTH = 40;

    /** Best first. Among a customer's domains an address is that of a contact; among mailboxes a domain is a detail. */
    private final List<Pattern> wanted;

    PlainHeaders(Keyword list) {
        List<String> names =
                switch (list) {
                    case ENV_TO -> List.of(DOMAIN, MAIL, ".*dom.*");
                    case ENV_FROM -> List.of(MAIL + "|" + DOMAIN, ".*(mail|dom).*");
                    case IGNORE -> List.of(HOST);
                    case CLIENT_LIST -> List.of(CLIENT);
                    default -> List.of(MAIL, ".*mail.*");
                };
        wanted = names.stream().map(Pattern::compile).toList();
    }

    static boolean isKnown(String cell) {
        // An entry such as ip.net or mail.es may have the letters of a name.
        boolean entry = cell.contains("@")
                || (cell.contains(".") && !cell.toLowerCase(Locale.ROOT).endsWith("mail"));
        return !entry
                && cell.length() <= MAX_NAME_LENGTH
                && ANY.matcher(letters(cell)).matches();
    }

    /** The columns with the best name among those that hold entries; empty if no name tells. */
    List<Integer> choose(List<String> header, IntPredicate holdsEntries) {
        for (Pattern name : wanted) {
            List<Integer> columns = IntStream.range(0, header.size())
                    .filter(column -> header.get(column).length() <= MAX_NAME_LENGTH
                            && name.matcher(letters(header.get(column))).matches())
                    .filter(holdsEntries)
                    .boxed()
                    .toList();
            if (!columns.isEmpty()) {
                return columns;
            }
        }
        return List.of();
    }

    private static String letters(String cell) {
        return NO_LETTER.matcher(cell).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
