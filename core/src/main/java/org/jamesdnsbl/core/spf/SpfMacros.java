package org.jamesdnsbl.core.spf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.jspf.core.MacroData;
import org.apache.james.jspf.core.MacroExpand;
import org.apache.james.jspf.core.exceptions.PermErrorException;
import org.jamesdnsbl.core.dns.DnsNames;
import org.jspecify.annotations.Nullable;

/** Expands a domain-spec (RFC 7208, section 7) to a lower-case name with no trailing dot. */
final class SpfMacros extends MacroExpand {
    private static final Pattern MACRO = Pattern.compile("%(?:[%_-]|\\{([a-zA-Z])(\\d*)([rR]?)([-.+,/_=]*)})");
    private static final String LETTERS = "slodiphvSLODIPHV";
    private static final int MAX_DIGITS = 9;

    SpfMacros() {
        super(null);
    }

    /**
     * The term as jSPF's grammar takes it, which knows the transformer {@code r} only in lower case.
     *
     * @throws PermErrorException for a macro that no domain-spec may hold, whether or not the term is ever reached
     */
    static String checked(String term) throws PermErrorException {
        StringBuilder spelling = new StringBuilder(term);
        for (Matcher macro = MACRO.matcher(term); macro.find(); ) {
            String letter = macro.group(1);
            if (letter != null && (!LETTERS.contains(letter) || macro.group(2).matches("0+"))) {
                throw new PermErrorException("bad macro " + macro.group());
            } else if ("R".equals(macro.group(3))) {
                spelling.setCharAt(macro.start(3), 'r');
            }
        }
        return spelling.toString();
    }

    /** Null asks jSPF to find the client's name, and to call again. */
    @Override
    public @Nullable String expand(String spec, MacroData data, boolean explanation) {
        if (spec.indexOf('%') < 0) {
            return asName(spec);
        }
        StringBuilder name = new StringBuilder();
        int end = 0;
        for (Matcher macro = MACRO.matcher(spec); macro.find(); end = macro.end()) {
            String letter = macro.group(1);
            String value = letter == null ? escaped(macro.group().charAt(1)) : value(letter.charAt(0), data);
            if (value == null) {
                return null;
            }
            name.append(spec, end, macro.start()).append(letter == null ? value : transformed(value, macro));
        }
        return asName(name.append(spec, end, spec.length()).toString());
    }

    private static String escaped(char sign) {
        return sign == '%' ? "%" : sign == '_' ? " " : "%20";
    }

    private static @Nullable String value(char letter, MacroData data) {
        return switch (Character.toLowerCase(letter)) {
            case 's' -> data.getMailFrom();
            case 'l' -> data.getCurrentSenderPart();
            case 'o' -> data.getSenderDomain();
            case 'd' -> data.getCurrentDomain();
            case 'i' -> data.getMacroIpAddress();
            case 'p' -> data.getClientDomain();
            case 'h' -> data.getHostName();
            default -> data.getInAddress();
        };
    }

    private static String transformed(String value, Matcher macro) {
        String delimiters = macro.group(4).isEmpty() ? "." : macro.group(4);
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= value.length(); i++) {
            if (i == value.length() || delimiters.indexOf(value.charAt(i)) >= 0) {
                parts.add(value.substring(start, i));
                start = i + 1;
            }
        }
        if (!macro.group(3).isEmpty()) {
            Collections.reverse(parts);
        }
        String digits = macro.group(2);
        int kept = digits.isEmpty() || digits.length() > MAX_DIGITS ? parts.size() : Integer.parseInt(digits);
        String joined = String.join(".", parts.subList(Math.max(0, parts.size() - kept), parts.size()));
        return Character.isUpperCase(macro.group(1).charAt(0)) ? urlEscaped(joined) : joined;
    }

    private static String urlEscaped(String text) {
        StringBuilder escaped = new StringBuilder();
        for (byte octet : text.getBytes(UTF_8)) {
            if (octet > 0 && (Character.isLetterOrDigit(octet) || "-._~".indexOf(octet) >= 0)) {
                escaped.append((char) octet);
            } else {
                escaped.append('%')
                        .append(Character.forDigit(octet >> 4 & 0xF, 16))
                        .append(Character.forDigit(octet & 0xF, 16));
            }
        }
        return escaped.toString();
    }

    /** Section 7.3: a name that is too long loses labels from the left. */
    private static String asName(String expanded) {
        String name = expanded.endsWith(".") ? expanded.substring(0, expanded.length() - 1) : expanded;
        if (name.length() > DnsNames.MAX_LENGTH) {
            name = name.substring(name.indexOf('.', name.length() - DnsNames.MAX_LENGTH - 1) + 1);
        }
        return name.toLowerCase(Locale.ROOT);
    }
}
