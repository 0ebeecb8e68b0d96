package org.jamesdnsbl.core.dns;

import com.google.common.base.CharMatcher;

/** Tells the names that strangers give us apart from other text. */
public final class DnsNames {
    /** In characters, without a trailing dot. */
    public static final int MAX_LENGTH = 253;

    private static final CharMatcher IN_NAME = CharMatcher.inRange('a', 'z')
            .or(CharMatcher.inRange('0', '9'))
            .or(CharMatcher.anyOf("-_."))
            .precomputed();

    private DnsNames() {}

    /** Whether it is labels of lower-case letters, digits, hyphens and underscores, and so safe to show anywhere. */
    public static boolean isPlain(String name) {
        return name.length() <= MAX_LENGTH && IN_NAME.matchesAllOf(name) && !("." + name + ".").contains("..");
    }
}
