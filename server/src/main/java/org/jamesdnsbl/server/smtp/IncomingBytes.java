package org.jamesdnsbl.server.smtp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.queue.Arrival;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A message on its way in: in memory while it is small and memory is plenty, else in a temporary file. */
final class IncomingBytes {
    static final int MAX_IN_MEMORY = 256 << 10;

    private static final Logger LOG = LoggerFactory.getLogger(IncomingBytes.class);
    private static final int ALWAYS_IN_MEMORY = 2048;
    private static final byte[] NOTHING = {};

    private final Path file;
    private final ClientBudget.Holding memory;
    private final Arrival room;
    private final Executor disk;
    private byte[] buffer = NOTHING;
    private int length;
    private boolean onDisk;
    private CompletableFuture<Void> writes = completedFuture(null);

    IncomingBytes(Path file, ClientBudget.Holding memory, Arrival room, Executor disk) {
        this.file = file;
        this.memory = memory;
        this.room = room;
        this.disk = disk;
    }

    /** Makes the folder, without what a crash left there. None of that was acknowledged. */
    static Path emptyFolder(Path dataFolder) {
        Path folder = dataFolder.resolve("incoming");
        try {
            DurableFiles.createFolders(folder);
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            return folder;
        } catch (IOException e) {
            throw UserException.cannot("empty", folder, e);
        }
    }

    /** False if the client has had its share of the memory, or the recipients' customers theirs of the disk. */
    boolean append(byte[] bytes, int count) {
        if (length + count > buffer.length) {
            int capacity = Math.max(length + count, memory.isTight() ? 0 : buffer.length * 2);
            if (capacity <= ALWAYS_IN_MEMORY) {
                memory.take((long) capacity - buffer.length);
            } else if (!memory.tryTake((long) capacity - buffer.length)) {
                return false;
            }
            buffer = Arrays.copyOf(buffer, capacity);
        }
        System.arraycopy(bytes, 0, buffer, length, count);
        length += count;
        return count == 0 || room.grow(count);
    }

    boolean shouldSpill() {
        return length > MAX_IN_MEMORY || (length > ALWAYS_IN_MEMORY && memory.isTight());
    }

    /** Moves what is in memory to the file. The file is open only meanwhile, so slow senders hold no descriptor. */
    CompletableFuture<Void> spill() {
        byte[] full = buffer;
        int count = length;
        buffer = NOTHING;
        length = 0;
        onDisk = true;
        writes = writes.thenRunAsync(
                        () -> {
                            try (OutputStream out =
                                    Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
                                out.write(full, 0, count);
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        },
                        disk)
                .whenComplete((done, failure) -> memory.giveBack(full.length));
        return writes;
    }

    /** Nothing may be appended afterwards. */
    CompletableFuture<Void> finish() {
        return onDisk || shouldSpill() ? spill() : writes;
    }

    /** Where the finished message may be read. */
    Executor reader() {
        return onDisk ? disk : Runnable::run;
    }

    /** The finished message behind our own header. Called on {@link #reader}. */
    MessageBytes behind(byte[] header) {
        if (onDisk) {
            try {
                return new Joined(header, MessageBytes.of(file));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        byte[] whole = Arrays.copyOf(header, header.length + length);
        System.arraycopy(buffer, 0, whole, header.length, length);
        memory.take((long) whole.length - buffer.length);
        buffer = whole;
        return MessageBytes.of(whole);
    }

    /** The store sets room aside anew when it is given the message. */
    void giveBackRoom() {
        room.close();
    }

    void discard() {
        memory.giveBack(buffer.length);
        room.close();
        buffer = NOTHING;
        length = 0;
        if (onDisk) {
            onDisk = false;
            writes.whenCompleteAsync(
                    (done, failure) -> {
                        try {
                            Files.deleteIfExists(file);
                        } catch (IOException e) {
                            LOG.warn("{} stays until the next start: {}", file, Failures.describe(e));
                        }
                    },
                    disk);
        }
    }

    private static final class Joined implements MessageBytes {
        private final byte[] header;
        private final MessageBytes rest;

        Joined(byte[] header, MessageBytes rest) {
            this.header = header;
            this.rest = rest;
        }

        @Override
        public InputStream open() throws IOException {
            return new SequenceInputStream(new ByteArrayInputStream(header), rest.open());
        }

        @Override
        public long size() {
            return header.length + rest.size();
        }
    }
}
