package org.jamesdnsbl.core.syntax;

import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jamesdnsbl.core.support.Failures;

/**
 * What reading a file gave, so that a change can be told whatever its size and time say.
 *
 * @param failure empty if the file could be read
 */
public record Fingerprint(long checksum, String failure) {
    /** Reads the file in pieces. */
    public static Fingerprint of(Path file) {
        try {
            Builder builder = new Builder();
            SourceFiles.read(file, builder::add);
            return builder.build();
        } catch (IOException e) {
            return of(e);
        }
    }

    static Fingerprint of(IOException failure) {
        return new Fingerprint(0, Failures.describe(failure));
    }

    /** Two different checksums, for 64 bits at the speed of memory. */
    static final class Builder {
        private final CRC32 high = new CRC32();
        private final CRC32C low = new CRC32C();

        void add(byte[] piece) {
            high.update(piece);
            low.update(piece);
        }

        Fingerprint build() {
            return new Fingerprint((high.getValue() << 32) | low.getValue(), "");
        }
    }
}
