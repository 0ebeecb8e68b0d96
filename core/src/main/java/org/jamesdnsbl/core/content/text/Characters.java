package org.jamesdnsbl.core.content.text;

/** The classes of characters beyond ASCII that decide where a host begins and ends. */
final class Characters {
    static final int REPLACEMENT = 0xFFFD;

    /** Stands in HTML's visible text where a comment or an inline tag was. It is a noncharacter, so no text needs it. */
    static final int SEAM = 0xFFFF;

    private static final int ZERO_WIDTH_NON_JOINER = 0x200C;
    private static final int ZERO_WIDTH_JOINER = 0x200D;
    private static final int FULL_WIDTH_HYPHEN = 0xFF0D;
    private static final int PROLONGED_SOUND_MARK = 0x30FC;

    private Characters() {}

    /** The ideographic, full-width and half-width full stops separate labels too. */
    static boolean isDot(int c) {
        return c == '.' || c == 0x3002 || c == 0xFF0E || c == 0xFF61;
    }

    /** The index of the first such character, or -1. */
    static int firstBeyondAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80) {
                return i;
            }
        }
        return -1;
    }

    static boolean isNameCharacter(int c) {
        return switch (Character.getType(c)) {
            case Character.DECIMAL_DIGIT_NUMBER,
                    Character.OTHER_NUMBER,
                    Character.NON_SPACING_MARK,
                    Character.COMBINING_SPACING_MARK,
                    Character.FORMAT -> true;
            default -> Character.isAlphabetic(c) || isDot(c) || c == FULL_WIDTH_HYPHEN;
        };
    }

    /** Emoji and the like: part of a URL's host, but not of a bare name. */
    static boolean isSymbol(int c) {
        return c != REPLACEMENT && Character.getType(c) == Character.OTHER_SYMBOL;
    }

    /** Soft hyphens, zero-width spaces, fillers and variation selectors: nobody sees them, and UTS 46 drops them. */
    static boolean isInvisible(int c) {
        return Character.getType(c) == Character.FORMAT
                || c == 0x034F
                || c == 0x115F
                || c == 0x1160
                || c == 0x17B4
                || c == 0x17B5
                || c == 0x3164
                || c == 0xFFA0
                || (c >= 0x180B && c <= 0x180F)
                || (c >= 0xFE00 && c <= 0xFE0F)
                || (c >= 0xE0100 && c <= 0xE01EF);
    }

    /** The full-width, mathematical, superscript, subscript and circled zeros all become 0 under UTS 46. */
    static boolean isZero(int c) {
        return Character.digit(c, 10) == 0 || c == 0x2070 || c == 0x2080 || c == 0x24EA;
    }

    /** The two invisible characters that are part of the spelling in Persian and Indic names. */
    static boolean isJoiner(int c) {
        return c == ZERO_WIDTH_NON_JOINER || c == ZERO_WIDTH_JOINER;
    }

    /** Whether the script puts no space between its words and a host that stands among them. */
    static boolean isUnspaced(int c) {
        if (c < 0x0E00) {
            return false;
        }
        return switch (Character.UnicodeScript.of(c)) {
            case HAN, HIRAGANA, KATAKANA, HANGUL, THAI, LAO, KHMER, MYANMAR -> true;
            default -> c == PROLONGED_SOUND_MARK;
        };
    }
}
