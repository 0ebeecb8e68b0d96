package org.jamesdnsbl.core.content.hosts;

import com.google.common.net.InternetDomainName;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The suffixes under which names are registered: the operator's {@code tld} and {@code cctld}, or the Public Suffix List. */
public final class Suffixes {
    private record Lookup(String name, int suffixStart) {}

    /** The latest look-up for each hash, since most mail names the same hosts. A race only loses an entry. */
    private static final @Nullable Lookup[] RECENT = new Lookup[4096];

    private final @Nullable Set<String> tlds;
    private final @Nullable Set<String> cctlds;

    /** Null stands for the Public Suffix List. */
    public Suffixes(@Nullable Set<String> tlds, @Nullable Set<String> cctlds) {
        this.tlds = tlds;
        this.cctlds = cctlds;
    }

    /** Whether a result of {@link HostNames} is an address, or ends in a rule of the Public Suffix List. */
    public static boolean isPublic(@Nullable String host) {
        return host != null && (HostNames.isLiteral(host) || publicSuffixStart(host) >= 0);
    }

    /** The registered domain of a result of {@link HostNames}. Null for a bare suffix, or under an unknown one. */
    public @Nullable String registeredDomain(String name) {
        if ((tlds != null && suffixStart(name, tlds) <= 0) || (cctlds != null && cctlds.contains(name))) {
            return null;
        }
        int publicSuffix = publicSuffixStart(name);
        if (publicSuffix == 0 || (publicSuffix < 0 && tlds == null)) {
            return null;
        }
        int listed = cctlds == null ? publicSuffix : suffixStart(name, cctlds);
        int suffix = listed > 0 ? listed : name.lastIndexOf('.') + 1;
        return name.substring(name.lastIndexOf('.', suffix - 2) + 1);
    }

    /** Where the longest entry that the name equals or lies under begins, or -1. */
    public static int suffixStart(String name, Set<String> entries) {
        if (entries.isEmpty()) {
            return -1;
        }
        int start = 0;
        while (!entries.contains(name.substring(start))) {
            start = name.indexOf('.', start) + 1;
            if (start == 0) {
                return -1;
            }
        }
        return start;
    }

    private static int publicSuffixStart(String name) {
        int slot = name.hashCode() & (RECENT.length - 1);
        Lookup recent = RECENT[slot];
        if (recent == null || !recent.name().equals(name)) {
            recent = new Lookup(name, searchPublicSuffix(name));
            RECENT[slot] = recent;
        }
        return recent.suffixStart();
    }

    private static int searchPublicSuffix(String name) {
        InternetDomainName suffix =
                InternetDomainName.from(withPlainEdges(name)).publicSuffix();
        return suffix == null ? -1 : name.length() - suffix.toString().length();
    }

    /** Guava refuses a label with a hyphen or underscore at an end, which browsers visit. No rule has one there. */
    private static String withPlainEdges(String name) {
        char[] chars = name.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            boolean edge = i == 0 || i == chars.length - 1 || chars[i - 1] == '.' || chars[i + 1] == '.';
            if (edge && (chars[i] == '-' || chars[i] == '_')) {
                chars[i] = 'q';
            }
        }
        return new String(chars);
    }
}
