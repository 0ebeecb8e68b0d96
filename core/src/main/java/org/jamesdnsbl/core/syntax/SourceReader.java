package org.jamesdnsbl.core.syntax;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import com.google.common.primitives.Bytes;
import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;

/**
 * Decodes a file's pieces, and frees each as it goes. A line that is not UTF-8 is Windows-1252. Judging each line alone
 * keeps one byte from another editor from turning every international domain in the file into a different one.
 */
final class SourceReader extends Reader {
    private final Deque<byte[]> pieces;
    private byte[] unfinishedLine = {};
    private CharBuffer decoded = CharBuffer.allocate(0);

    private SourceReader(Deque<byte[]> pieces) {
        this.pieces = pieces;
    }

    static Reader of(Deque<byte[]> pieces) {
        byte[] first = Objects.requireNonNullElse(pieces.peekFirst(), new byte[0]);
        String start = HexFormat.of().formatHex(first, 0, Math.min(first.length, 3));
        if (start.startsWith("fffe") || start.startsWith("feff")) {
            List<ByteArrayInputStream> streams =
                    pieces.stream().map(ByteArrayInputStream::new).toList();
            return new InputStreamReader(new SequenceInputStream(Collections.enumeration(streams)), UTF_16);
        }
        if (start.equals("efbbbf")) {
            pieces.removeFirst();
            pieces.addFirst(Arrays.copyOfRange(first, 3, first.length));
        }
        return new SourceReader(pieces);
    }

    @Override
    public int read(char[] buffer, int offset, int length) {
        while (!decoded.hasRemaining()) {
            if (pieces.isEmpty()) {
                return -1;
            }
            byte[] bytes = Bytes.concat(unfinishedLine, pieces.remove());
            int end = pieces.isEmpty() ? bytes.length : placeToCut(bytes);
            unfinishedLine = Arrays.copyOfRange(bytes, end, bytes.length);
            decoded = CharBuffer.wrap(decodeLines(bytes, end).toCharArray());
        }
        int count = Math.min(length, decoded.remaining());
        decoded.get(buffer, offset, count);
        return count;
    }

    /** Before the last line end; in a very long line, before the last character. */
    private static int placeToCut(byte[] bytes) {
        int cut = Math.max(Bytes.lastIndexOf(bytes, (byte) '\n'), Bytes.lastIndexOf(bytes, (byte) '\r'));
        for (int i = bytes.length - 1; cut <= 0 && i > 0; i--) {
            boolean continuation = (bytes[i] & 0xC0) == 0x80;
            cut = continuation ? 0 : i;
        }
        return cut > 0 ? cut : bytes.length;
    }

    private static String decodeLines(byte[] bytes, int end) {
        if (Utf8.isWellFormed(bytes, 0, end)) {
            return new String(bytes, 0, end, UTF_8);
        }
        StringBuilder text = new StringBuilder();
        int start = 0;
        for (int i = 0; i < end; i++) {
            if (bytes[i] == '\n' || bytes[i] == '\r' || i == end - 1) {
                int length = i + 1 - start;
                Charset charset = Utf8.isWellFormed(bytes, start, length) ? UTF_8 : Charset.forName("windows-1252");
                text.append(new String(bytes, start, length, charset));
                start = i + 1;
            }
        }
        return text.toString();
    }

    @Override
    public void close() {
        pieces.clear();
    }
}
