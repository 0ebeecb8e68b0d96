package org.jamesdnsbl.core.queue;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The chunks of all bodies. Small fresh ones stay in memory, so mail that passes straight through is never read back. */
final class BodyChunks implements AutoCloseable {
    static final int CHUNK_BYTES = 256 << 10;
    private static final int MAX_CACHED_BYTES = 16 << 20;

    private final Supplier<QueueDb> connect;
    private final Object readerLock = new Object();
    private final Map<Long, byte[]> cached = new LinkedHashMap<>();
    private long cachedBytes;
    private @Nullable QueueDb reader;
    private boolean closed;

    /** @param connect opens the connection that readers share, on first use */
    BodyChunks(Supplier<QueueDb> connect) {
        this.connect = connect;
    }

    /** Stores a body of one chunk. */
    StoredBody insert(QueueDb db, long id, byte[] bytes) throws SQLException {
        insertChunk(db, id, 0, bytes);
        db.afterCommit(() -> remember(id, bytes));
        return new StoredBody(this, id, bytes.length, hasEightBit(bytes));
    }

    static void insertChunk(QueueDb db, long id, int number, byte[] bytes) throws SQLException {
        db.update("INSERT INTO chunk VALUES (?, ?, ?, ?)", id, number, checksum(bytes), bytes);
    }

    static boolean exists(QueueDb db, long id) throws SQLException {
        return db.number("SELECT 1 FROM chunk WHERE body = ? AND number = 0", id) > 0;
    }

    boolean deleteIfUnused(QueueDb db, long id) throws SQLException {
        boolean unused = db.number("SELECT 1 FROM entry WHERE body = ? LIMIT 1", id) == 0;
        if (unused) {
            db.update("DELETE FROM chunk WHERE body = ?", id);
            db.update("DELETE FROM heading WHERE body = ?", id);
            db.afterCommit(() -> forget(id));
        }
        return unused;
    }

    byte[] chunk(long id, int number) throws IOException {
        byte[] fresh = number == 0 ? recall(id) : null;
        return fresh != null ? fresh : read(id, number);
    }

    private byte[] read(long id, int number) throws IOException {
        synchronized (readerLock) {
            if (closed) {
                throw new IOException("the store is closed");
            }
            if (reader == null) {
                reader = connect.get();
            }
            try {
                return reader
                        .query(
                                "SELECT crc, bytes FROM chunk WHERE body = ? AND number = ?",
                                BodyChunks::intact,
                                id,
                                number)
                        .stream()
                        .findFirst()
                        .orElseThrow(() -> new IOException("the message is no longer in the store"));
            } catch (SQLException e) {
                throw new IOException(reader.failure(e).getMessage(), e);
            }
        }
    }

    /** SQLite checks its own structure, but would hand out damaged content unnoticed. */
    private static byte[] intact(ResultSet row) throws SQLException {
        byte[] bytes = row.getBytes(2);
        if (bytes == null || checksum(bytes) != row.getLong(1)) {
            throw new SQLException("a stored message is corrupt: its checksum is wrong");
        }
        return bytes;
    }

    private static long checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        return crc.getValue();
    }

    static boolean hasEightBit(byte[] bytes) {
        int all = 0;
        for (byte each : bytes) {
            all |= each;
        }
        return all < 0;
    }

    private synchronized void remember(long id, byte[] bytes) {
        cached.put(id, bytes);
        cachedBytes += bytes.length;
        while (cachedBytes > MAX_CACHED_BYTES) {
            forget(cached.keySet().iterator().next());
        }
    }

    synchronized byte @Nullable [] recall(long id) {
        return cached.get(id);
    }

    private synchronized void forget(long id) {
        byte[] bytes = cached.remove(id);
        cachedBytes -= bytes == null ? 0 : bytes.length;
    }

    @Override
    public void close() {
        synchronized (readerLock) {
            closed = true;
            if (reader != null) {
                reader.close();
            }
        }
    }
}
