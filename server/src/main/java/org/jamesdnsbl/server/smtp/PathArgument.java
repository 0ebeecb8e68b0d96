package org.jamesdnsbl.server.smtp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.address.Address;
import org.jspecify.annotations.Nullable;

/** What follows MAIL or RCPT: a keyword, a colon, a path and parameters, with blanks anywhere between them. */
record PathArgument(Address address, List<String> parameters) {
    /** @param keyword {@code FROM} or {@code TO} */
    static PathArgument parse(String keyword, @Nullable String argument) throws BadPathException {
        int colon = argument == null ? -1 : argument.indexOf(':');
        List<String> words = argument != null
                        && colon >= 0
                        && argument.substring(0, colon).trim().equalsIgnoreCase(keyword)
                ? words(argument, colon + 1)
                : List.of();
        if (words.isEmpty()) {
            throw new BadPathException("expected " + keyword + ":<address>");
        }
        int path = endOfDisplayName(words);
        return new PathArgument(PathParser.parse(words.get(path)), words.subList(path + 1, words.size()));
    }

    /** Splits at blanks, except between quotes or angle brackets. */
    private static List<String> words(String text, int from) {
        List<String> words = new ArrayList<>(2);
        int start = from;
        int depth = 0;
        boolean quoted = false;
        boolean escaped = false;
        for (int i = from; i < text.length(); i++) {
            char c = text.charAt(i);
            if (escaped || c == '\\') {
                escaped = !escaped;
            } else if (quoted || c == '"') {
                quoted ^= c == '"';
            } else if (c == '<' || c == '>') {
                depth = Math.max(0, depth + (c == '<' ? 1 : -1));
            } else if (depth == 0 && (c == ' ' || c == '\t')) {
                addUnlessEmpty(words, text.substring(start, i));
                start = i + 1;
            }
        }
        addUnlessEmpty(words, text.substring(start));
        return words;
    }

    private static void addUnlessEmpty(List<String> words, String word) {
        if (!word.isEmpty()) {
            words.add(word);
        }
    }

    /** 2 for {@code Ann Lee <ann@example.org>}. */
    private static int endOfDisplayName(List<String> words) {
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            if (word.startsWith("<")) {
                return i;
            } else if (word.endsWith(">") || (i > 0 && word.contains("="))) {
                break;
            }
        }
        return 0;
    }

    /** The value of the first {@code NAME=value}. */
    Optional<String> parameter(String name) {
        for (String parameter : parameters) {
            if (parameter.indexOf('=') == name.length() && parameter.regionMatches(true, 0, name, 0, name.length())) {
                return Optional.of(parameter.substring(name.length() + 1));
            }
        }
        return Optional.empty();
    }
}
