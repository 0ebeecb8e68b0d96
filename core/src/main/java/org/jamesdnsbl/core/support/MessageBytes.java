package org.jamesdnsbl.core.support;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A message exactly as it arrived, without dot-stuffing. It can be read many times; reading may block on the disk. */
public interface MessageBytes {
    InputStream open() throws IOException;

    long size();

    /** The bytes, if they can be had without the disk. They must not be changed. */
    default Optional<byte[]> inMemory() {
        return Optional.empty();
    }

    /** Wraps the array without copying it. */
    static MessageBytes of(byte[] bytes) {
        return new MessageBytes() {
            @Override
            public InputStream open() {
                return new ByteArrayInputStream(bytes);
            }

            @Override
            public long size() {
                return bytes.length;
            }

            @Override
            public Optional<byte[]> inMemory() {
                return Optional.of(bytes);
            }
        };
    }

    static MessageBytes of(Path file) throws IOException {
        long size = Files.size(file);
        return new MessageBytes() {
            @Override
            public InputStream open() throws IOException {
                return new BufferedInputStream(Files.newInputStream(file));
            }

            @Override
            public long size() {
                return size;
            }
        };
    }
}
