package org.jamesdnsbl.core.syntax;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.net.InternetDomainName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the entries in one cell of a plain list, under whatever a person or a program has put around them. */
final class PlainCells {
    private static final Splitter WORDS =
            Splitter.on(CharMatcher.whitespace().or(CharMatcher.anyOf(",;|"))).omitEmptyStrings();
    private static final CharMatcher BEFORE = CharMatcher.anyOf(EntryAdvice.QUOTE_MARKS + "<(=");
    private static final CharMatcher AFTER = CharMatcher.anyOf(EntryAdvice.QUOTE_MARKS + ">).");
    private static final Pattern BRACKETED = Pattern.compile("<\\s*+([^<>@]*+@[^<>]*+)>");
    private static final Pattern URL = Pattern.compile("(?i)https?://([^/:?#@]+)(?:[/:?#].*)?");
    private static final Pattern BLANK_IN_NAME = Pattern.compile("(\\p{Ll}+) (?!\\1)[^\\s@]+@\\S+");
    private static final Set<String> PRIVATE_ENDINGS =
            Set.of("example", "test", "invalid", "local", "internal", "lan", "corp", "home", "intranet");

    /** @param alias written as {@code smtp:address}, as Exchange lists all the addresses of one mailbox */
    record Found(String key, boolean alias) {
        boolean isFullAddress() {
            return key.indexOf('@') > 0 && !key.endsWith("@");
        }
    }

    private final Keyword list;
    private final Form form;

    PlainCells(Keyword list, Form form) {
        this.list = list;
        this.form = form;
    }

    /** @param meant the cell is known to be there for an entry, so a name need not end in a known top-level domain */
    List<Found> in(String cell, boolean meant) {
        List<String> words = words(cell);
        List<Found> found = new ArrayList<>();
        boolean leads = false;
        for (int i = 0; i < words.size(); i++) {
            Optional<Found> entry = entry(words.get(i)).filter(it -> (meant && words.size() == 1) || isPlausible(it));
            leads |= i == 0 && entry.isPresent();
            entry.ifPresent(found::add);
        }
        // A domain in a sentence is no entry, and "ann @example.com" must not become the whole domain.
        boolean remark = words.size() <= 2
                || found.size() > 1
                || "(-#/".indexOf(words.get(1).charAt(0)) >= 0;
        if (form != Form.CLIENT && !(leads && remark)) {
            found.removeIf(entry -> !entry.isFullAddress());
        }
        return words.size() == 2 && BLANK_IN_NAME.matcher(cell).matches() && !cell.contains("<") ? List.of() : found;
    }

    /** Why the one word of this cell is no entry, if there is more to say than that. */
    Optional<String> advice(String cell) {
        String word = bare(cell);
        try {
            return Optional.ofNullable(EntryAdvice.on(list, word, form.canonical(word)))
                    .map(advice -> "it " + advice);
        } catch (IllegalArgumentException e) {
            return Optional.of("expected " + e.getMessage() + Habits.advice(form, word));
        }
    }

    /** What stands before an address in angle brackets is a display name, whatever it looks like. */
    private static List<String> words(String cell) {
        List<String> words = new ArrayList<>();
        int rest = 0;
        if (cell.indexOf('<') >= 0) {
            for (Matcher address = BRACKETED.matcher(cell); address.find(); rest = address.end()) {
                words.add(address.group(1).strip());
            }
        }
        WORDS.split(cell.substring(rest)).forEach(words::add);
        return words;
    }

    private Optional<Found> entry(String written) {
        if (form == Form.SENDER
                && CharMatcher.anyOf(EntryAdvice.QUOTE_MARKS).trimFrom(written).equals("<>")) {
            return Optional.of(new Found("<>", false));
        }
        String word = bare(written);
        try {
            String key = form.canonical(word);
            boolean sound = EntryAdvice.on(list, word, key) == null && (form != Form.SUFFIX || key.contains("."));
            return sound
                    ? Optional.of(
                            new Found(key, written.toLowerCase(Locale.ROOT).contains("smtp:")))
                    : Optional.empty();
        } catch (IllegalArgumentException noEntry) {
            return Optional.empty();
        }
    }

    private String bare(String written) {
        String word = AFTER.trimTrailingFrom(BEFORE.trimLeadingFrom(written));
        if (word.startsWith("[") && word.endsWith("]")) {
            word = word.substring(1, word.length() - 1);
        }
        if (word.indexOf(':') < 0) {
            return word;
        }
        String lower = word.toLowerCase(Locale.ROOT);
        if (lower.startsWith("mailto:")) {
            return word.substring("mailto:".length())
                    .replaceFirst("\\?.*", "")
                    .replace("%40", "@")
                    .replaceAll("(?i)%2b", "+");
        }
        Matcher url = URL.matcher(word);
        if (form == Form.SUFFIX && url.matches()) {
            return url.group(1);
        }
        return lower.startsWith("smtp:") ? BEFORE.trimLeadingFrom(word.substring("smtp:".length())) : word;
    }

    /** Beside other words, "j.smith" is more likely a person than a domain. */
    private boolean isPlausible(Found entry) {
        String key = entry.key();
        if (form == Form.CLIENT || key.contains("@") || key.equals("<>")) {
            return true;
        }
        String name = key.startsWith(".") ? "x" + key : key;
        return PRIVATE_ENDINGS.contains(name.substring(name.lastIndexOf('.') + 1))
                || (InternetDomainName.isValid(name)
                        && InternetDomainName.from(name).hasRegistrySuffix());
    }
}
