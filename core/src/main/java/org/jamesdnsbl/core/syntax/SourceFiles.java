package org.jamesdnsbl.core.syntax;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.Consumer;

/** Reads a file in pieces, so that a large one needs no large array. */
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
}
