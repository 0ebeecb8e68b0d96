package org.jamesdnsbl.core.syntax;

import java.util.Locale;
import java.util.Optional;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Domains;

/** Spells the keys of lists as {@link Address#lookupKeys()} does, so that they can be compared as text. */
public final class Keys {
    static final int MAX_DOMAIN_LENGTH = 253;
    private static final int MAX_LABEL_LENGTH = 63;
    private static final int MAX_LOCAL_LENGTH = 255;

    private Keys() {}

    /** A login without case and, if it is an address, with an ASCII domain. */
    public static String login(String login) {
        int domainStart = login.lastIndexOf('@') + 1;
        Optional<String> domain = domainStart == 0 ? Optional.empty() : domain(login.substring(domainStart));
        return domain.map(ascii -> login.substring(0, domainStart) + ascii)
                .orElse(login)
                .toLowerCase(Locale.ROOT);
    }

    /**
     * Reads {@code user@domain}, {@code domain}, {@code .domain}, {@code user@} or {@code <>}, with or without angle
     * brackets. {@code @domain} and {@code *@domain} are the domain, and {@code *.domain} is {@code .domain}.
     */
    public static Optional<String> address(String word) {
        Address address = Address.of(word);
        if (address.isNull()) {
            return word.isEmpty() ? Optional.empty() : Optional.of(address.key());
        }
        String text = address.text();
        int at = text.lastIndexOf('@');
        if (at <= 0 || (at == 1 && text.charAt(0) == '*' && text.length() > 2)) {
            return domainOrSubdomains(text.substring(at + 1));
        }
        boolean valid = isLocalPart(address.local())
                && (address.text().endsWith("@") || isDomain(address.domain()) || isLiteral(address.domain()));
        return valid ? Optional.of(address.key()) : Optional.empty();
    }

    /** A full address to which mail can be sent. */
    static Optional<String> mailbox(String word) {
        return address(word).filter(key -> key.matches("[^\\s@,]+@[^@]+"));
    }

    /** A domain, or {@code .domain} for its subdomains. */
    public static Optional<String> domainOrSubdomains(String word) {
        return word.startsWith(".") || word.startsWith("*.")
                ? domain(word.substring(word.indexOf('.') + 1)).map(parent -> "." + parent)
                : mailDomain(word);
    }

    /** The ASCII form of a domain name; empty if the word is none. */
    public static Optional<String> domain(String word) {
        return Domains.toAscii(word).filter(Keys::isDomain);
    }

    private static Optional<String> mailDomain(String word) {
        return Domains.toAscii(word).filter(name -> isDomain(name) || isLiteral(name));
    }

    private static boolean isLocalPart(String local) {
        for (int i = 0; i < local.length(); i++) {
            char c = local.charAt(i);
            if (Character.isISOControl(c) || c == '"' || c == '\\' || c == '<' || c == '>' || Lexer.isLineEnd(c)) {
                return false;
            }
        }
        return !local.isEmpty() && local.length() <= MAX_LOCAL_LENGTH;
    }

    private static boolean isDomain(String name) {
        int labelLength = 0;
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            boolean inLabel = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '-' || c == '_';
            if (inLabel ? labelLength == MAX_LABEL_LENGTH : (c != '.' || labelLength == 0)) {
                return false;
            }
            labelLength = inLabel ? labelLength + 1 : 0;
        }
        return labelLength > 0 && name.length() <= MAX_DOMAIN_LENGTH;
    }

    private static boolean isLiteral(String name) {
        return name.matches("\\[(ipv6:)?[0-9a-f.:]{2,45}]");
    }
}
