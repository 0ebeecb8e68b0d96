package org.jamesdnsbl.core.content.text;

import org.jamesdnsbl.core.content.hosts.HostNames;

/**
 * The characters of what may be a host. Padding that a browser would see through takes no room, and of a longer run
 * than any host only the end is kept, because that is where the domain stands.
 */
final class HostBuffer {
    private static final int CAPACITY = 1000;

    private final char[] chars = new char[CAPACITY];
    private int length;
    private int last;
    private int lastDot;
    private int zeros;
    private boolean ascii = true;

    void add(int c) {
        boolean zero = c == '0';
        if (c >= 0x80) {
            if (Characters.isInvisible(c) && !(Characters.isJoiner(c) && last >= 0x80 && !Characters.isJoiner(last))) {
                return;
            }
            ascii = false;
            zero = Characters.isZero(c);
        }
        // An IPv4 number may have any count of leading zeros.
        zeros = zero ? zeros + 1 : 0;
        if (zeros > HostNames.MAX_LABEL_LENGTH) {
            return;
        }
        if (length > CAPACITY - 2) {
            System.arraycopy(chars, length - CAPACITY / 2, chars, 0, CAPACITY / 2);
            length = CAPACITY / 2;
        }
        if (last == '.' || (last >= 0x80 && Characters.isDot(last))) {
            lastDot = last;
        }
        last = c;
        if (c < 0x80) {
            chars[length++] = (char) c;
        } else {
            length += Character.toChars(c, chars, length);
        }
    }

    /** Adds the characters of an ASCII name, up to a second dot in a row, and returns where it stopped. */
    int addName(char[] source, int from, int to) {
        for (int i = from; i < to; i++) {
            char c = source[i];
            if (!HostNames.isAsciiNameCharacter(c) || (c == '.' && last == '.')) {
                return i;
            }
            add(c);
        }
        return to;
    }

    void clear() {
        length = 0;
        last = 0;
        zeros = 0;
        ascii = true;
        lastDot = 0;
    }

    /** Takes {@code http} or {@code https} off the end, and returns whether it was there. */
    boolean dropWebScheme() {
        int scheme = endsWith("http") ? 4 : endsWith("https") ? 5 : 0;
        length -= scheme;
        return scheme > 0;
    }

    private boolean endsWith(String word) {
        int start = length - word.length();
        for (int i = 0; start >= 0 && i < word.length(); i++) {
            if (Character.toLowerCase(chars[start + i]) != word.charAt(i)) {
                return false;
            }
        }
        return start >= 0;
    }

    int length() {
        return length;
    }

    boolean isEmpty() {
        return length == 0;
    }

    boolean isAscii() {
        return ascii;
    }

    /** Whether something follows a dot, as it must in a name. */
    boolean isDotted() {
        return lastDot != 0;
    }

    /** The latest dot that something follows; 0 if there is none. */
    int lastDot() {
        return lastDot;
    }

    boolean beginsWithWww() {
        return length >= 3 && (chars[0] | ' ') == 'w' && (chars[1] | ' ') == 'w' && (chars[2] | ' ') == 'w';
    }

    /** Whether an IPv6 address has begun and not ended. */
    boolean isInBrackets() {
        return length > 0 && chars[0] == '[' && last != ']';
    }

    /** The last code point; 0 when empty. */
    int last() {
        return last;
    }

    @Override
    public String toString() {
        return new String(chars, 0, length);
    }
}
