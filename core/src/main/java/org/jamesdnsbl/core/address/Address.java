package org.jamesdnsbl.core.address;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An envelope address. It keeps the spelling that arrived, and compares without case and with an ASCII domain. */
public final class Address {
    /** The null sender. */
    public static final Address NULL = new Address("", "", "");

    private static final String NULL_KEY = "<>";
    private static final String PRVS = "prvs=";
    private static final String BTV1 = "btv1==";

    private final String text;
    private final String local;
    private final String domain;
    private final String key;

    private Address(String text, String local, String domain) {
        this.text = text;
        this.local = local;
        this.domain = domain;
        this.key = text.isEmpty() ? NULL_KEY : local + "@" + domain;
    }

    /** Takes any text, with or without angle brackets. Without an {@code @} the domain is empty. */
    public static Address of(String address) {
        boolean bracketed = address.startsWith("<") && address.endsWith(">");
        String text = bracketed ? address.substring(1, address.length() - 1) : address;
        if (text.isEmpty()) {
            return NULL;
        }
        int at = text.lastIndexOf('@');
        String local = at < 0 ? text : text.substring(0, at);
        String domain = at < 0 ? "" : text.substring(at + 1);
        return new Address(
                text,
                unquote(local).toLowerCase(Locale.ROOT),
                Domains.toAscii(domain).orElseGet(() -> domain.toLowerCase(Locale.ROOT)));
    }

    /** Quoting names the same mailbox (RFC 5321, 4.1.2), so it must not be a way round a list. */
    private static String unquote(String local) {
        boolean quoted = local.length() >= 2 && local.startsWith("\"") && local.endsWith("\"");
        String inner = quoted ? local.substring(1, local.length() - 1) : local;
        return inner.indexOf('\\') < 0 ? inner : inner.replaceAll("\\\\(.)", "$1");
    }

    /** As it arrived, for the wire. Empty for the null sender. */
    public String text() {
        return text;
    }

    public String local() {
        return local;
    }

    public String domain() {
        return domain;
    }

    /** The form that is compared and stored: {@code bob@example.com}, or {@code <>}. */
    public String key() {
        return key;
    }

    public boolean isNull() {
        return text.isEmpty();
    }

    /** Whether it is the mailbox that every server must have: {@code postmaster}, alone or at the server's name. */
    public boolean isPostmasterOf(String hostname) {
        return local.equals("postmaster")
                && (domain.isEmpty() || domain.equals(Domains.toAscii(hostname).orElse(hostname)));
    }

    /** Whether the local part names a further hop, which a primary that trusts us might follow. */
    public boolean hasRoutingCharacters() {
        return local.indexOf('%') >= 0 || local.indexOf('!') >= 0 || local.indexOf('@') >= 0;
    }

    /** {@code prvs=TAG=ann@example.org} and {@code btv1==TAG==ann@example.org} as {@code ann@example.org}. */
    public Address withoutBatv() {
        if (local.startsWith(PRVS)) {
            return withoutTag(PRVS, "=");
        }
        return local.startsWith(BTV1) ? withoutTag(BTV1, "==") : this;
    }

    private Address withoutTag(String prefix, String separator) {
        int tagEnd = local.indexOf(separator, prefix.length());
        if (tagEnd < 0 || tagEnd + separator.length() == local.length()) {
            return this;
        }
        String user = local.substring(tagEnd + separator.length());
        return new Address(user + "@" + domain, user, domain);
    }

    /** What to look up, best first: the address, it without {@code +detail}, the domain, {@code user@}, it without. */
    public List<String> lookupKeys() {
        if (isNull()) {
            return List.of(NULL_KEY);
        }
        int plus = local.indexOf('+');
        if (plus <= 0) {
            return List.of(key, domain, local + "@");
        }
        String user = local.substring(0, plus) + "@";
        return List.of(key, user + domain, domain, local + "@", user);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Address address && key.equals(address.key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    @Override
    public String toString() {
        return isNull() ? NULL_KEY : text;
    }
}
