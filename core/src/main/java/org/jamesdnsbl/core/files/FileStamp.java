package org.jamesdnsbl.core.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/** Enough about a file to tell that it was written, replaced or removed, without reading it. */
public record FileStamp(@Nullable Object identity, long size, FileTime modified) {
    public static final FileStamp MISSING = new FileStamp(null, -1, FileTime.fromMillis(0));

    public static FileStamp of(Path file) throws IOException {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            if (!attributes.isRegularFile()) {
                throw new IOException("it is not a plain file");
            }
            return new FileStamp(attributes.fileKey(), attributes.size(), attributes.lastModifiedTime());
        } catch (NoSuchFileException e) {
            return MISSING;
        }
    }
}
