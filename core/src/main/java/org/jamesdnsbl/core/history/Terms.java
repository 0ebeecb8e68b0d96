package org.jamesdnsbl.core.history;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;

/** What a row can be found by. The index stores {@link #token}s of these, so both are part of the format. */
final class Terms {
    private static final Pattern ADDRESS = Pattern.compile("(?<![^\\s<>\",;:()])[^\\s<>\",;:()@]++@[^\\s<>\",;:()@]++");
    private static final Pattern MARKS = Pattern.compile("\\p{Mn}+");
    private static final String DIGITS = "0123456789abcdefghijklmnopqrstuv";
    private static final int TOKEN_LENGTH = 8;
    private static final int MAX_PARENT_DOMAINS = 4;

    private Terms() {}

    static List<String> of(HistoryRow row) {
        List<String> terms = new ArrayList<>(32);
        terms.add(state(row.state));
        for (String name = row.customer.name();
                !name.isEmpty();
                name = name.substring(0, Math.max(0, name.lastIndexOf('.')))) {
            terms.add(within(new Customer(name)));
        }
        terms.add(row.id.toLowerCase(Locale.ROOT));
        terms.add(row.client);
        address(row.from, terms);
        address(row.to, terms);
        if (!row.headerFrom.isEmpty()) {
            for (Matcher found = ADDRESS.matcher(row.headerFrom); found.find(); ) {
                address(Address.of(found.group()), terms);
            }
        }
        terms.add(bare(row.messageId).toLowerCase(Locale.ROOT));
        terms.addAll(words(prose(row)));
        return terms;
    }

    /** The subject and the sender's name, folded. */
    static String prose(HistoryRow row) {
        if (row.subject.isEmpty() && row.headerFrom.isEmpty()) {
            return "";
        }
        return fold(row.subject + "\n" + ADDRESS.matcher(row.headerFrom).replaceAll(""));
    }

    /** No word of a query has a blank, so none can pose as this term or the next. */
    static String state(MailState state) {
        return "state " + state.word();
    }

    static String within(Customer context) {
        return "within " + context.name();
    }

    static String bare(String text) {
        return text.length() > 2 && text.startsWith("<") && text.endsWith(">")
                ? text.substring(1, text.length() - 1)
                : text;
    }

    private static void address(Address address, List<String> terms) {
        terms.add(address.key());
        String domain = address.domain();
        terms.add(domain);
        int plus = address.local().indexOf('+');
        if (plus > 0) {
            terms.add(address.local().substring(0, plus) + "@" + domain);
        }
        Address untagged = address.withoutBatv();
        if (!untagged.equals(address)) {
            terms.add(untagged.key());
        }
        int dot = domain.lastIndexOf('.');
        for (int i = 0; i < MAX_PARENT_DOMAINS && (dot = domain.lastIndexOf('.', dot - 1)) > 0; i++) {
            terms.add(domain.substring(dot));
        }
    }

    /** Without case and accents, since people search for what they heard on the phone. */
    static String fold(String text) {
        if (isAscii(text)) {
            return text.toLowerCase(Locale.ROOT);
        }
        String plain =
                MARKS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD)).replaceAll("");
        return plain.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) {
                return false;
            }
        }
        return true;
    }

    /** Runs of letters and digits. In a script that is written without blanks, each letter is a word. */
    static List<String> words(String folded) {
        List<String> words = new ArrayList<>();
        int start = 0;
        for (int at = 0; at < folded.length(); ) {
            int c = folded.codePointAt(at);
            int next = at + Character.charCount(c);
            boolean alone = c > 127 && standsAlone(c);
            if (alone || !Character.isLetterOrDigit(c)) {
                if (at > start) {
                    words.add(folded.substring(start, at));
                }
                if (alone) {
                    words.add(folded.substring(at, next));
                }
                start = next;
            }
            at = next;
        }
        if (start < folded.length()) {
            words.add(folded.substring(start));
        }
        return words;
    }

    private static boolean standsAlone(int c) {
        return switch (Character.UnicodeScript.of(c)) {
            case HAN, HIRAGANA, KATAKANA, THAI, LAO, KHMER, MYANMAR -> true;
            default -> false;
        };
    }

    /** Appends 40 bits of the term's FNV-1a hash as letters and digits, which mean nothing to FTS5's syntax. */
    static StringBuilder token(String term, StringBuilder to) {
        long hash = hash(term);
        for (int i = 0; i < TOKEN_LENGTH; i++, hash >>>= 5) {
            to.append(DIGITS.charAt((int) (hash & 31)));
        }
        return to;
    }

    static long hash(String text) {
        long hash = 0xcbf29ce484222325L;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
        }
        return hash ^ (hash >>> 32);
    }

    /** The row as the index takes it. */
    static String document(HistoryRow row) {
        StringBuilder document = new StringBuilder(256);
        for (String term : of(row)) {
            if (!term.isEmpty()) {
                token(term, document).append(' ');
            }
        }
        return document.toString();
    }
}
