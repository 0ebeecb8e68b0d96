package org.jamesdnsbl.core.syntax;

import com.google.common.base.CharMatcher;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Knows the entries that load but will match nothing, and what to write in their place. It sees every entry, so it uses no regex. */
final class EntryAdvice {
    static final String QUOTE_MARKS =
            "\"'`\u00B4\u2018\u2019\u201A\u201B\u201C\u201D\u201E\u201F\u00AB\u00BB\u2039\u203A"
                    + "\u300C\u300D\uFF02\uFF07";
    private static final CharMatcher QUOTES = CharMatcher.anyOf(QUOTE_MARKS).precomputed();
    /** An apostrophe is at home in o'brien, but not in a domain or in front. */
    private static final CharMatcher STRAY =
            QUOTES.and(CharMatcher.noneOf("'`")).precomputed();

    private static final CharMatcher SIGNS = CharMatcher.anyOf(":,@*()[]").precomputed();
    private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');
    private static final Set<Keyword> OF_ADDRESSES =
            Set.of(Keyword.ENV_TO, Keyword.ENV_FROM, Keyword.RECIPIENTS, Keyword.RECIPIENTS_REJECT_EXCEPT);
    private static final String NEVER = "can never match";

    private EntryAdvice() {}

    /** The rest of a sentence that begins with the entry; null if the entry is sound. */
    static @Nullable String on(Keyword list, String written, String key) {
        boolean addresses = OF_ADDRESSES.contains(list);
        if (key.equals("<>") || !(addresses || list == Keyword.IGNORE)) {
            return null;
        }
        if (QUOTES.matches(written.charAt(0)) || STRAY.matchesAnyOf(written)) {
            String bare = QUOTES.trimFrom(written);
            return NEVER + ", since a quotation mark is part of it; write "
                    + STRAY.removeFrom(bare.replace('\u2019', '\''));
        }
        if (!addresses) {
            return null;
        }
        int at = key.lastIndexOf('@');
        String domain = key.substring(at + 1);
        String advice = at < 0 ? null : onLocalPart(key.substring(0, at), domain);
        return advice != null || domain.isEmpty() ? advice : onDomain(key.substring(0, at + 1), domain);
    }

    private static @Nullable String onLocalPart(String local, String domain) {
        if (local.startsWith("prvs=") && local.indexOf('=', "prvs=".length()) > 0) {
            return "holds a BATV tag, which changes from day to day; write "
                    + local.substring(local.lastIndexOf('=') + 1) + "@" + domain;
        }
        if (SIGNS.matchesNoneOf(local)) {
            return null;
        }
        if (local.contains(",") || local.contains("@")) {
            return NEVER + ", since it is read as one address; put \";\" between entries";
        }
        if (local.contains(":")) {
            return NEVER + ", since a scheme is part of it; write " + local.substring(local.lastIndexOf(':') + 1) + "@"
                    + domain;
        }
        if (local.contains("*")) {
            return NEVER + ", since * is no wildcard here; write the whole address, or the domain for all its users";
        }
        return NEVER + ", since a bracket is part of it; write the address alone";
    }

    private static @Nullable String onDomain(String user, String domain) {
        int lastDot = domain.lastIndexOf('.');
        if (domain.startsWith("[") || domain.equals("localhost")) {
            return null;
        }
        if (DIGITS.matchesAllOf(domain.substring(lastDot + 1))) {
            return user.isEmpty()
                    ? NEVER + ", since this list holds mail addresses; put a client's IP address in client_list"
                    : NEVER + "; write " + user + "[" + domain + "]";
        }
        if (lastDot < 0) {
            return user.isEmpty()
                    ? NEVER + " a domain of the Internet; write ." + domain + " for all domains that end so, or "
                            + domain + "@ for that user at any domain"
                    : NEVER + " a domain of the Internet; write the whole domain";
        }
        return null;
    }
}
