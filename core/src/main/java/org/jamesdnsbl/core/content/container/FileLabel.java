package org.jamesdnsbl.core.content.container;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * What a file claims to be. All is lower-case, and empty where it is not stated.
 *
 * @param extensions one for each name that the file is given
 */
public record FileLabel(String type, String charset, List<String> extensions) {
    /** Windows drops these from the end of a name. */
    private static final CharMatcher DROPPED = CharMatcher.whitespace().or(CharMatcher.anyOf(".\0"));

    public static FileLabel of(String type, String charset, List<String> names) {
        List<String> extensions = new ArrayList<>();
        for (String name : names) {
            String plain = DROPPED.trimTrailingFrom(name);
            int dot = plain.lastIndexOf('.');
            if (dot >= 0) {
                extensions.add(lower(plain.substring(dot + 1)));
            }
        }
        return new FileLabel(lower(type), lower(charset), extensions);
    }

    public boolean hasExtension(Set<String> wanted) {
        for (String extension : extensions) {
            if (wanted.contains(extension)) {
                return true;
            }
        }
        return false;
    }

    private static String lower(String text) {
        return text.strip().toLowerCase(Locale.ROOT);
    }
}
