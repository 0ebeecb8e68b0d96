package org.jamesdnsbl.core.queue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jamesdnsbl.core.support.MessageBytes;

/** A body in the store. It can be read for as long as an entry points at it. */
public final class StoredBody implements MessageBytes {
    private static final String SOURCE_PREFIX = "dnsbl-body:";

    private final BodyChunks bodies;
    private final long id;
    private final long size;
    private final boolean eightBit;

    StoredBody(BodyChunks bodies, long id, long size, boolean eightBit) {
        this.bodies = bodies;
        this.id = id;
        this.size = size;
        this.eightBit = eightBit;
    }

    static Optional<StoredBody> fromSourceId(BodyChunks bodies, String sourceId) {
        String[] parts = sourceId.split(":");
        if (!sourceId.startsWith(SOURCE_PREFIX) || parts.length != 4) {
            return Optional.empty();
        }
        long id = Long.parseLong(parts[1]);
        return Optional.of(new StoredBody(bodies, id, Long.parseLong(parts[2]), Boolean.parseBoolean(parts[3])));
    }

    /** A name by which {@link MailStore#body} finds this body again without reading the disk. */
    public String sourceId() {
        return SOURCE_PREFIX + id + ":" + size + ":" + eightBit;
    }

    /** Whether any byte lies beyond ASCII. */
    public boolean isEightBit() {
        return eightBit;
    }

    long id() {
        return id;
    }

    boolean isSameAs(StoredBody other) {
        return id == other.id && other.isIn(bodies);
    }

    boolean isIn(BodyChunks store) {
        return bodies.equals(store);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public Optional<byte[]> inMemory() {
        return Optional.ofNullable(bodies.recall(id));
    }

    @Override
    public InputStream open() {
        return new Chunks();
    }

    /** Holds one chunk at a time, and no lock between two. A missing chunk is an error, never an early end. */
    private final class Chunks extends InputStream {
        private ByteBuffer chunk = ByteBuffer.allocate(0);
        private int next;
        private long fetched;

        @Override
        public int read() throws IOException {
            return hasMore() ? chunk.get() & 0xFF : -1;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (length == 0) {
                return 0;
            }
            if (!hasMore()) {
                return -1;
            }
            int count = Math.min(length, chunk.remaining());
            chunk.get(target, offset, count);
            return count;
        }

        private boolean hasMore() throws IOException {
            while (!chunk.hasRemaining() && fetched < size) {
                chunk = ByteBuffer.wrap(bodies.chunk(id, next));
                next++;
                fetched += chunk.remaining();
            }
            return chunk.hasRemaining();
        }
    }
}
