package org.jamesdnsbl.core.queue;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;

/**
 * Copies a body of many chunks into the store, a few chunks to each commit, so that neither the heap nor other mail
 * has to wait for all of it. Until its entries are there, a row in {@code upload} marks it for removal after a crash.
 */
final class LargeBodies implements AutoCloseable {
    private static final int THREADS = 4;
    private static final int MAX_WAITING = 1000;
    private static final int CHUNKS_PER_COMMIT = 4;

    interface Finish {
        void apply(QueueDb db, StoredBody body) throws SQLException;
    }

    private final Writer writer;
    private final BodyChunks bodies;
    private final ExecutorService pool = Threads.pool("queue-copy", THREADS, MAX_WAITING);

    LargeBodies(Writer writer, BodyChunks bodies) {
        this.writer = writer;
        this.bodies = bodies;
    }

    void discardUnfinished(QueueDb db) throws SQLException {
        db.query("SELECT body FROM upload", row -> row.getLong(1)).forEach(this::discard);
    }

    /** @param finish runs in the last commit, which is synced and takes the earlier ones to the disk with it */
    CompletableFuture<Void> store(long id, MessageBytes source, Writer.OnFailure onFailure, Finish finish) {
        try {
            return CompletableFuture.supplyAsync(() -> copy(id, source, onFailure), pool)
                    .thenCompose(body -> writer.write(true, onFailure, db -> {
                        db.update("DELETE FROM upload WHERE body = ?", id);
                        finish.apply(db, body);
                    }))
                    .whenComplete((done, failure) -> {
                        if (failure != null) {
                            discard(id);
                        }
                    });
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(new UserException("too many large messages wait for the disk", e));
        }
    }

    private StoredBody copy(long id, MessageBytes source, Writer.OnFailure onFailure) {
        long size = 0;
        boolean eightBit = false;
        try (InputStream in = source.open()) {
            for (int number = 0;
                    number == 0 || size == (long) number * BodyChunks.CHUNK_BYTES;
                    number += CHUNKS_PER_COMMIT) {
                List<byte[]> chunks = readChunks(in);
                for (byte[] chunk : chunks) {
                    size += chunk.length;
                    eightBit = eightBit || BodyChunks.hasEightBit(chunk);
                }
                write(id, number, chunks, onFailure).join();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new StoredBody(bodies, id, size, eightBit);
    }

    private static List<byte[]> readChunks(InputStream in) throws IOException {
        List<byte[]> chunks = new ArrayList<>();
        while (chunks.size() < CHUNKS_PER_COMMIT) {
            byte[] chunk = new byte[BodyChunks.CHUNK_BYTES];
            int length = in.readNBytes(chunk, 0, chunk.length);
            if (length == 0) {
                break;
            }
            chunks.add(length == chunk.length ? chunk : Arrays.copyOf(chunk, length));
        }
        return chunks;
    }

    private CompletableFuture<Void> write(long id, int first, List<byte[]> chunks, Writer.OnFailure onFailure) {
        return writer.write(false, onFailure, db -> {
            db.update("INSERT OR IGNORE INTO upload VALUES (?)", id);
            for (int i = 0; i < chunks.size(); i++) {
                BodyChunks.insertChunk(db, id, first + i, chunks.get(i));
            }
        });
    }

    private void discard(long id) {
        writer.write(false, Writer.OnFailure.RETRY, db -> {
            bodies.deleteIfUnused(db, id);
            db.update("DELETE FROM upload WHERE body = ?", id);
        });
    }

    @Override
    public void close() {
        pool.shutdown();
    }
}
