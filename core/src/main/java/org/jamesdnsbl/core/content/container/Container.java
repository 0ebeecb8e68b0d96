package org.jamesdnsbl.core.content.container;

import java.io.IOException;

/** The reader of one file format. It keeps nothing between files, and opens no file or connection. */
public interface Container {
    int MEGABYTE = 1 << 20;

    /** @param head the first kilobyte, with one character for each byte */
    boolean recognises(FileLabel label, String head);

    /** A larger file is read no further. */
    int maxBytes();

    /** Whether this reads all that a reading as plain text would, which would then only add halves of names. */
    default boolean replacesPlainText() {
        return false;
    }

    /** @throws IOException if the file is broken. What was found before that counts */
    void read(HeldFile file, Contents contents) throws IOException;
}
