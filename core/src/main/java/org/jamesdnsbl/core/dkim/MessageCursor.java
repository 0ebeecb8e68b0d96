package org.jamesdnsbl.core.dkim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jspecify.annotations.Nullable;

/** Reads a message from the top: its header line by line, then its body in pieces. One in memory is not copied. */
final class MessageCursor implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;

    /** Takes pieces of the body. */
    interface Pieces {
        void accept(byte[] bytes, int from, int to) throws IOException;
    }

    private final @Nullable InputStream rest;
    private final byte[] buffer;
    private int at;
    private int end;

    MessageCursor(MessageBytes message) throws IOException {
        byte[] whole = message.inMemory().orElse(null);
        buffer = whole != null ? whole : new byte[BUFFER_BYTES];
        end = whole != null ? whole.length : 0;
        rest = whole != null ? null : message.open();
    }

    /** The next byte, which stays unread; -1 at the end. */
    int peek() throws IOException {
        if (at == end && rest != null) {
            at = 0;
            end = rest.readNBytes(buffer, 0, buffer.length);
        }
        return at < end ? buffer[at] & 0xFF : -1;
    }

    /** Appends a line with its end, a character for each byte. What would take the text past {@code max} is skipped. */
    void readLine(StringBuilder text, int max) throws IOException {
        boolean ended = false;
        while (!ended && peek() >= 0) {
            int start = at;
            while (at < end && !ended) {
                ended = buffer[at++] == '\n';
            }
            text.append(new String(buffer, start, Math.min(at - start, Math.max(0, max - text.length())), ISO_8859_1));
        }
    }

    void readRest(Pieces pieces) throws IOException {
        while (peek() >= 0) {
            pieces.accept(buffer, at, end);
            at = end;
        }
    }

    @Override
    public void close() throws IOException {
        if (rest != null) {
            rest.close();
        }
    }
}
