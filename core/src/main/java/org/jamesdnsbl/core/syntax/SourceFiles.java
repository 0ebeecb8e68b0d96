package org.jamesdnsbl.core.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Enumeration;
import java.util.function.Consumer;
import org.jamesdnsbl.core.support.TextDecoder;

/** Reads and decodes a file in pieces, so that a large one is never on the heap twice. */
final class SourceFiles {
    static final int MAX_FILE_BYTES = 100 << 20;
    private static final int PIECE_BYTES = 1 << 16;

    private SourceFiles() {}

    static void read(Path file, Consumer<byte[]> pieces) throws IOException {
        // A pipe or a device might never end.
        if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
            throw new IOException("not a regular file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            long total = 0;
            for (byte[] piece = in.readNBytes(PIECE_BYTES); piece.length > 0; piece = in.readNBytes(PIECE_BYTES)) {
                total += piece.length;
                if (total > MAX_FILE_BYTES) {
                    throw new IOException("larger than " + (MAX_FILE_BYTES >> 20) + " MB");
                }
                pieces.accept(piece);
            }
        }
    }

    /** Decodes as {@link TextDecoder} does. Each piece is taken off the queue, and so freed, as it is read. */
    static Reader decode(Deque<byte[]> pieces) {
        if (pieces.size() <= 1) {
            return new StringReader(pieces.isEmpty() ? "" : TextDecoder.decode(pieces.remove()));
        }
        byte[] first = pieces.getFirst();
        int mark = ByteBuffer.wrap(first).getInt();
        if (mark >>> 16 == 0xFFFE || mark >>> 16 == 0xFEFF) {
            return new InputStreamReader(drain(pieces), java.nio.charset.StandardCharsets.UTF_16);
        }
        if (mark >>> 8 == 0xEFBBBF) {
            pieces.removeFirst();
            pieces.addFirst(Arrays.copyOfRange(first, 3, first.length));
        }
        Charset charset = isUtf8(pieces) ? UTF_8 : Charset.forName("windows-1252");
        return new InputStreamReader(drain(pieces), charset);
    }

    private static boolean isUtf8(Deque<byte[]> pieces) {
        CharBuffer scratch = CharBuffer.allocate(PIECE_BYTES);
        try (Reader strict = new InputStreamReader(drain(new ArrayDeque<>(pieces)), UTF_8.newDecoder())) {
            while (strict.read(scratch) >= 0) {
                scratch.clear();
            }
            return true;
        } catch (IOException malformed) {
            return false;
        }
    }

    private static InputStream drain(Deque<byte[]> pieces) {
        return new SequenceInputStream(new Enumeration<InputStream>() {
            @Override
            public boolean hasMoreElements() {
                return !pieces.isEmpty();
            }

            @Override
            public InputStream nextElement() {
                return new ByteArrayInputStream(pieces.remove());
            }
        });
    }
}
