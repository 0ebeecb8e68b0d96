package org.jamesdnsbl.core.content.hosts;

import com.google.common.base.CharMatcher;
import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Domains;
import org.jspecify.annotations.Nullable;

/**
 * The one spelling of a host: a lower-case ASCII name with no trailing dot, a dotted quad, or an IPv6 address in
 * brackets.
 */
public final class HostNames {
    /** RFC 1035, 2.3.4. */
    public static final int MAX_LABEL_LENGTH = 63;

    private static final int MAX_NAME_LENGTH = 253;
    private static final CharMatcher PUNCTUATION = CharMatcher.anyOf(".-_");
    private static final Pattern IPV6 = Pattern.compile("\\[[0-9a-fA-F]*:[0-9a-fA-F:.]{1,44}]");

    /** Top-level domains that are also the endings of files. The second kind is a country's, with many real hosts. */
    private static final Pattern FILE_NAME = Pattern.compile(
            "(?!www\\.)(?:.*\\.(?:zip|mov|md|py|dot|java|cab)|[^.]*\\.(?:pl|pm|ps|sh|rs|so|ai|one|pub|map))",
            Pattern.CASE_INSENSITIVE);

    private HostNames() {}

    /** The host of a URL, whose percent escapes are decoded. Null if it is none. */
    public static @Nullable String ofUrl(String written) {
        if (written.startsWith("[")) {
            return ipv6(written);
        }
        String ascii = PUNCTUATION.trimTrailingFrom(toAscii(written));
        return endsInNumber(ascii) ? Ipv4.parse(ascii) : name(ascii);
    }

    /** A name with no scheme before it. Only a plain dotted quad is an address here: {@code 1.2} is a version. */
    public static @Nullable String ofBareName(String written) {
        String ascii = PUNCTUATION.trimFrom(toAscii(written));
        if (endsInNumber(ascii)) {
            return ascii.equals(Ipv4.parse(ascii)) ? ascii : null;
        }
        return name(ascii);
    }

    /** For a link with no scheme and no slash, such as {@code readme.md}. */
    public static boolean isLikelyFileName(String written) {
        return FILE_NAME.matcher(written).matches();
    }

    /** Whether a result of this class is an address. */
    public static boolean isLiteral(String host) {
        return host.startsWith("[") || endsInNumber(host);
    }

    /** The address of a host for which {@link #isLiteral} holds. */
    public static InetAddress address(String literal) {
        return InetAddresses.forString(literal.startsWith("[") ? literal.substring(1, literal.length() - 1) : literal);
    }

    public static boolean isAsciiNameCharacter(int c) {
        return (c >= 'a' && c <= 'z')
                || (c >= 'A' && c <= 'Z')
                || (c >= '0' && c <= '9')
                || c == '.'
                || c == '-'
                || c == '_';
    }

    private static @Nullable String ipv6(String bracketed) {
        boolean valid = IPV6.matcher(bracketed).matches()
                && InetAddresses.isInetAddress(bracketed.substring(1, bracketed.length() - 1));
        // An IPv4-mapped address comes back as the dotted quad under which lists know it.
        return valid ? InetAddresses.toUriString(address(bracketed)) : null;
    }

    /** A name that has no ASCII form is left as it is, so that its sound labels can still be used. */
    private static String toAscii(String written) {
        return Domains.toAscii(written).orElseGet(() -> written.toLowerCase(Locale.ROOT));
    }

    /** No top-level domain begins with a digit. */
    private static boolean endsInNumber(String ascii) {
        int last = ascii.lastIndexOf('.') + 1;
        return last < ascii.length() && ascii.charAt(last) >= '0' && ascii.charAt(last) <= '9';
    }

    /** As many labels from the right as DNS can carry, so that junk on the left hides no domain. */
    private static @Nullable String name(String ascii) {
        int end = endBeforeDash(ascii);
        int start = end;
        int labelEnd = end;
        for (int i = end - 1; i >= -1 && end - i - 1 <= MAX_NAME_LENGTH; i--) {
            if (i < 0 || ascii.charAt(i) == '.') {
                int length = labelEnd - i - 1;
                if (length == 0 || length > MAX_LABEL_LENGTH) {
                    break;
                }
                start = i + 1;
                labelEnd = i;
            } else if (!isAsciiNameCharacter(ascii.charAt(i))) {
                break;
            }
        }
        String name = ascii.substring(start, end);
        return name.indexOf('.') < 0 ? null : name;
    }

    /** In {@code example.com--and more}, the two hyphens are a dash. */
    private static int endBeforeDash(String ascii) {
        int last = ascii.lastIndexOf('.') + 1;
        int dash = ascii.indexOf("--", ascii.startsWith("xn--", last) ? ascii.length() : last);
        return dash < 0 ? ascii.length() : dash;
    }
}
