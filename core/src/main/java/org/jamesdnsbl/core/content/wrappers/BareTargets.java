package org.jamesdnsbl.core.content.wrappers;

import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.content.hosts.HostNames;

/**
 * Targets with no scheme. A query is full of dotted words that are no targets (files, user names, the site that a
 * visitor came from), so the less a parameter's name says, the more its value must look like a link.
 */
final class BareTargets {
    private static final Pattern NAMES_A_TARGET = Pattern.compile(
            "(?:.*[-_])?(?:ur[li]|link|href|goto|target|dest(?:ination)?|redir(?:ect)?(?:_?(?:to|ur[li]))?)");
    private static final Set<String> MAY_NAME_A_TARGET =
            Set.of("u", "r", "l", "to", "go", "out", "away", "next", "continue", "return", "forward");
    private static final Pattern NAMES_NO_TARGET = Pattern.compile(
            "utm_.*|.*(?:ref|refer+er|source|origin|from|site|domain|host|mail|query|search|keywords?|tag|id).?|q|p|s");
    private static final Pattern SURELY_A_HOST = Pattern.compile(".*\\.(?:com|net|org)|.+\\..+\\..+");
    private static final int MAX_KEY_LENGTH = 30;

    private BareTargets() {}

    static void find(String path, Consumer<String> targets) {
        int lastDot = path.lastIndexOf('.');
        for (int i = 0; i < lastDot; i++) {
            char sign = path.charAt(i);
            if (sign != '=' && sign != '?' && !(sign == '/' && isWww(path, i + 1))) {
                continue;
            }
            boolean slashes = path.startsWith("//", i + 1);
            int start = slashes ? i + 3 : i + 1;
            int nameEnd = endOfName(path, start);
            if (nameEnd > 0 && isTarget(keyBefore(path, i), sign, slashes, path, start, nameEnd)) {
                int next = path.indexOf('&', nameEnd);
                i = next < 0 ? path.length() : next;
                targets.accept("http://" + path.substring(start, i));
            }
        }
    }

    /** Where the dotted name ends that begins here. -1 if none does, or if it is part of a mail address. */
    static int endOfName(String text, int start) {
        int end = start;
        int lastDot = -1;
        while (end < text.length() && (text.charAt(end) >= 0x80 || HostNames.isAsciiNameCharacter(text.charAt(end)))) {
            lastDot = text.charAt(end) == '.' ? end : lastDot;
            end++;
        }
        boolean isName = lastDot > start
                && text.substring(start, lastDot).indexOf('_') < 0
                && (end == text.length() || "@+%=".indexOf(text.charAt(end)) < 0)
                && HostNames.ofBareName(text.substring(start, end)) != null;
        return isName ? end : -1;
    }

    private static boolean isTarget(String key, char sign, boolean slashes, String path, int start, int nameEnd) {
        boolean named = NAMES_A_TARGET.matcher(key).matches();
        boolean perhaps = MAY_NAME_A_TARGET.contains(key);
        if (sign == '/') {
            return named || perhaps;
        } else if (slashes || isWww(path, start)) {
            return sign == '?' || named || !NAMES_NO_TARGET.matcher(key).matches();
        }
        String name = path.substring(start, nameEnd).toLowerCase(Locale.ROOT);
        boolean beforeSlash = path.startsWith("/", nameEnd);
        return sign == '='
                && (beforeSlash || !HostNames.isLikelyFileName(name))
                && (named
                        || (perhaps
                                && (beforeSlash || SURELY_A_HOST.matcher(name).matches())));
    }

    private static boolean isWww(String path, int at) {
        return path.regionMatches(true, at, "www.", 0, 4);
    }

    private static String keyBefore(String path, int sign) {
        int start = sign;
        while (start > 0 && sign - start < MAX_KEY_LENGTH && HostNames.isAsciiNameCharacter(path.charAt(start - 1))) {
            start--;
        }
        return path.substring(start, sign).toLowerCase(Locale.ROOT);
    }
}
