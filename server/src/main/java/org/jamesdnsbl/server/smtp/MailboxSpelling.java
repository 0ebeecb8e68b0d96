package org.jamesdnsbl.server.smtp;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Utf8;
import com.google.common.net.InetAddresses;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Domains;

/** Spells a mailbox as RFC 5321 wants it, so that a stricter server behind us reads the same one. */
final class MailboxSpelling {
    static final int MAX_BYTES = 900;

    private static final int MAX_DOMAIN = 255;
    private static final int MAX_LABEL = 63;
    private static final String IPV6_TAG = "IPv6:";
    private static final Pattern IPV4 =
            Pattern.compile("(?:(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)\\.){3}(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)");
    private static final CharMatcher NUMERIC = CharMatcher.anyOf("0123456789.").precomputed();
    private static final CharMatcher IN_IPV6 = CharMatcher.anyOf("0123456789abcdefABCDEF.:");
    private static final CharMatcher IN_A_LABEL =
            CharMatcher.inRange('a', 'z').or(CharMatcher.inRange('0', '9')).or(CharMatcher.anyOf("-_"));
    private static final CharMatcher NEEDS_QUOTES = CharMatcher.anyOf(" ()<>[]:;@\\,\"");

    /** U+FFFD stands where the bytes were not UTF-8. */
    private static final CharMatcher UNREADABLE = CharMatcher.javaIsoControl().or(CharMatcher.is('\uFFFD'));

    private MailboxSpelling() {}

    /** @param mailbox without any quoting; empty for the null sender */
    static Address of(String mailbox) throws BadPathException {
        if (mailbox.isEmpty()) {
            return Address.NULL;
        } else if (UNREADABLE.matchesAnyOf(mailbox)) {
            throw new BadPathException("the address is not printable UTF-8");
        }
        int at = mailbox.lastIndexOf('@');
        if (at == mailbox.length() - 1 && mailbox.indexOf('@') < at && !mailbox.endsWith("@@")) {
            // A whole address, to which a device has added its empty default domain.
            return of(mailbox.substring(0, at));
        }
        String text =
                at < 0 ? local(mailbox) : local(mailbox.substring(0, at)) + "@" + domain(mailbox.substring(at + 1));
        if (Utf8.encodedLength(text) > MAX_BYTES) {
            throw new BadPathException("the address is longer than " + MAX_BYTES + " bytes");
        }
        return Address.of(text);
    }

    private static String local(String local) {
        boolean strayDot = local.startsWith(".") || local.endsWith(".") || local.contains("..");
        return local.isEmpty() || strayDot || NEEDS_QUOTES.matchesAnyOf(local)
                ? '"' + local.replace("\\", "\\\\").replace("\"", "\\\"") + '"'
                : local;
    }

    private static String domain(String given) throws BadPathException {
        String domain = given.endsWith(".") ? given.substring(0, given.length() - 1) : given;
        if (domain.startsWith("[") && domain.endsWith("]")) {
            return literal(domain.substring(1, domain.length() - 1));
        } else if (!domain.isEmpty() && NUMERIC.matchesAllOf(domain)) {
            return literal(domain);
        } else if (!Domains.toAscii(given).filter(MailboxSpelling::isHostName).isPresent()) {
            throw new BadPathException("what follows the @ is not a domain");
        }
        return domain;
    }

    private static String literal(String address) throws BadPathException {
        boolean tagged = address.regionMatches(true, 0, IPV6_TAG, 0, IPV6_TAG.length());
        String bare = tagged ? address.substring(IPV6_TAG.length()) : address;
        if (bare.contains(":") && IN_IPV6.matchesAllOf(bare) && InetAddresses.isInetAddress(bare)) {
            return "[" + (tagged ? address : IPV6_TAG + bare) + "]";
        } else if (IPV4.matcher(address).matches()) {
            return "[" + address + "]";
        }
        throw new BadPathException("what follows the @ is not an IP address");
    }

    private static boolean isHostName(String ascii) {
        for (String label : Splitter.on('.').split(ascii)) {
            if (label.isEmpty()
                    || label.length() > MAX_LABEL
                    || label.startsWith("-")
                    || label.endsWith("-")
                    || !IN_A_LABEL.matchesAllOf(label)) {
                return false;
            }
        }
        return ascii.length() <= MAX_DOMAIN;
    }
}
