package org.jamesdnsbl.adapter;

import java.net.InetAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Network;
import org.jspecify.annotations.Nullable;

/** What one {@code Received} header says of the client, in the forms of Postfix, sendmail, Exim, qmail and James. */
record Hop(@Nullable InetAddress client, @Nullable String login, String helo) {
    private static final Hop UNKNOWN = new Hop(null, null, "");
    private static final int MAX_HEADER_LENGTH = 4096;

    /** Addresses and certificate names, which the client chose. */
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"|<[^>]*>");

    private static final Pattern CLAUSES = Pattern.compile("(?i)^from (.*) by (.*)$");

    /** A client may give any address as its HELO name. */
    private static final Pattern HELO = Pattern.compile("(?i)helo=([^ )]*)|\\((?:EHLO|HELO) ([^)]*)\\)");

    private static final Pattern ADDRESS = Pattern.compile("(?i)\\[(?:IPv6:)?([0-9a-f:.]+)\\]|\\(([0-9a-f:.]+)\\)");
    private static final Pattern WITH_LOGIN = Pattern.compile("(?i)\\bwith (?:utf8|e)smtps?a\\b");
    private static final Pattern LOGIN = Pattern.compile("(?i)\\(authenticated (?:sender:|user:?|as) ([^ )]+)");

    /** Reads from the top for as long as each header was written by a trusted relay. */
    static Hop firstUntrusted(List<String> received, List<Network> trusted) {
        for (String header : received) {
            Hop hop = parse(header);
            if (hop.client == null || hop.login != null || !Network.anyContains(trusted, hop.client)) {
                return hop;
            }
        }
        return UNKNOWN;
    }

    static Hop parse(String header) {
        if (header.length() > MAX_HEADER_LENGTH) {
            return UNKNOWN;
        }
        String line = header.replaceAll("\\s+", " ").strip();
        Matcher clauses = CLAUSES.matcher(QUOTED.matcher(line).replaceAll(""));
        if (!clauses.matches()) {
            return UNKNOWN;
        }
        String from = HELO.matcher(clauses.group(1)).replaceAll("");
        InetAddress client = null;
        for (Matcher found = ADDRESS.matcher(from); found.find(); ) {
            InetAddress address = Origin.address(found.group(1) != null ? found.group(1) : found.group(2));
            client = address != null ? address : client;
        }
        Matcher login = LOGIN.matcher(from + " " + clauses.group(2));
        return new Hop(
                client,
                WITH_LOGIN.matcher(clauses.group(2)).find() && login.find() ? login.group(1) : null,
                helo(clauses.group(1)));
    }

    /** It is the first word, unless it stands in a comment. */
    private static String helo(String from) {
        Matcher given = HELO.matcher(from);
        return !given.find() ? from.split(" ", 2)[0] : given.group(1) != null ? given.group(1) : given.group(2);
    }
}
