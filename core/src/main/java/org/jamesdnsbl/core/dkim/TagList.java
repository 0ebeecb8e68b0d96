package org.jamesdnsbl.core.dkim;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.util.Base64;
import java.util.List;
import org.apache.james.jdkim.tagvalue.TagValue;

/** The {@code tag=value;} pairs of a signature or a key (RFC 6376, 3.2), as jDKIM parses them. */
final class TagList extends TagValue {
    private static final Splitter COLONS = Splitter.on(':').trimResults().omitEmptyStrings();

    private TagList(String text) {
        super(text);
    }

    /** @param what the text is, for the message */
    static TagList parse(String text, String what) throws UnusableException {
        try {
            return new TagList(text.strip());
        } catch (RuntimeException e) {
            throw new UnusableException("malformed " + what);
        }
    }

    boolean has(String tag) {
        return containsTag(tag);
    }

    String get(String tag, String absent) {
        return containsTag(tag) ? getValue(tag).toString() : absent;
    }

    String required(String tag) throws UnusableException {
        if (!containsTag(tag)) {
            throw new UnusableException("tag " + tag + " is missing");
        }
        return getValue(tag).toString();
    }

    /** In lower case. */
    List<String> list(String tag, String absent) {
        return COLONS.splitToList(Ascii.toLowerCase(get(tag, absent)));
    }

    byte[] base64(String tag) throws UnusableException {
        try {
            return Base64.getDecoder().decode(required(tag).replace(" ", "").replace("\t", ""));
        } catch (IllegalArgumentException e) {
            throw new UnusableException("malformed tag " + tag);
        }
    }
}
