package org.jamesdnsbl.core.content.container;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import org.jamesdnsbl.core.content.hosts.HostNames;

/** A file in memory: the first {@code length} bytes of an array that nobody changes. */
public final class HeldFile {
    private final FileLabel label;
    private final byte[] bytes;
    private final int length;
    private final boolean isWhole;

    /** @param isWhole false if a limit cut the file off */
    public HeldFile(FileLabel label, byte[] bytes, int length, boolean isWhole) {
        this.label = label;
        this.bytes = bytes;
        this.length = length;
        this.isWhole = isWhole;
    }

    FileLabel label() {
        return label;
    }

    int length() {
        return length;
    }

    boolean isWhole() {
        return isWhole;
    }

    /** 0 to 255; -1 outside the file. */
    int at(int index) {
        return index >= 0 && index < length ? bytes[index] & 0xFF : -1;
    }

    /** Where the ASCII text first lies wholly within the range, or -1. */
    int indexOf(String text, int from, int to) {
        byte first = (byte) text.charAt(0);
        for (int i = from; i <= to - text.length(); i++) {
            if (bytes[i] == first && has(text, i)) {
                return i;
            }
        }
        return -1;
    }

    boolean has(String text, int index) {
        for (int i = 0; i < text.length(); i++) {
            if (at(index + i) != text.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** For text: if it was cut off, then without its last word, which may be half a name. */
    HeldFile withWholeWords() {
        int end = length;
        while (!isWhole && end > 0 && mayBeInName(end - 1)) {
            end--;
        }
        return new HeldFile(label, bytes, end, true);
    }

    /** Line breaks too, since a name may be folded. */
    private boolean mayBeInName(int index) {
        int c = at(index);
        return HostNames.isAsciiNameCharacter(c) || c == '=' || c == '\r' || c == '\n' || at(index - 1) == '\n';
    }

    InputStream open(int from, int to) {
        return new ByteArrayInputStream(bytes, from, to - from);
    }

    ByteBuffer slice(int from, int to) {
        return ByteBuffer.wrap(bytes, from, to - from).slice();
    }

    String text(int from, int to, Charset charset) {
        return new String(bytes, from, to - from, charset);
    }
}
