package org.jamesdnsbl.core.queue;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns new mail away while there is still room to deliver the old: even deleting a row needs space in the log. */
final class DiskRoom {
    private static final Logger LOG = LoggerFactory.getLogger(DiskRoom.class);
    private static final long MAX_RESERVE = 32 << 20;
    private static final Path PROCESS_LIMITS = Path.of("/proc/self/limits");
    private static final String FILE_SIZE_LIMIT = "Max file size";

    private final Path file;
    private final FileStore disk;
    private final AtomicLong room = new AtomicLong();
    /** The size that was last refused and logged, or 0. */
    private final AtomicLong lacking = new AtomicLong();

    DiskRoom(Path file) throws IOException {
        this.file = file;
        this.disk = Files.getFileStore(file);
    }

    /** @param reusableBytes free pages inside the file */
    void measure(long fileBytes, long reusableBytes) throws IOException {
        long limit = fileSizeLimit();
        long reserve = Math.min(MAX_RESERVE, Math.min(disk.getTotalSpace(), limit) / 4);
        room.set(Math.min(disk.getUsableSpace(), limit - fileBytes) + reusableBytes - reserve);
        if (lacking.get() > 0 && room.get() >= lacking.get()) {
            lacking.set(0);
            LOG.info("{}: the disk has room again", file);
        }
        has(Bodies.CHUNK_BYTES);
    }

    /** A limit on the size of files ({@code ulimit -f}) is to us a small disk. */
    private static long fileSizeLimit() throws IOException {
        List<String> limits = Files.isReadable(PROCESS_LIMITS) ? Files.readAllLines(PROCESS_LIMITS) : List.of();
        for (String line : limits) {
            if (line.startsWith(FILE_SIZE_LIMIT)) {
                String soft = line.substring(FILE_SIZE_LIMIT.length()).strip().split(" ", 2)[0];
                return soft.equals("unlimited") ? Long.MAX_VALUE : Long.parseLong(soft);
            }
        }
        return Long.MAX_VALUE;
    }

    boolean has(long bytes) {
        boolean enough = room.get() >= bytes;
        if (!enough) {
            report(Math.max(bytes, Bodies.CHUNK_BYTES));
        }
        return enough;
    }

    /** Once when large mail stops fitting, and once more when all mail does. */
    private synchronized void report(long needed) {
        if (lacking.get() == 0 || (needed == Bodies.CHUNK_BYTES && lacking.get() > needed)) {
            lacking.set(needed);
            LOG.error("{}. Mail that does not fit is deferred until there is room", shortage());
        }
    }

    /** Counts a message at once, since many may arrive between two measurements. */
    boolean take(long bytes) {
        boolean enough = has(bytes);
        if (enough) {
            room.addAndGet(-bytes);
        }
        return enough;
    }

    Optional<String> fault() {
        return room.get() < Bodies.CHUNK_BYTES ? Optional.of(shortage()) : Optional.empty();
    }

    String shortage() {
        return file + ": the disk is full, with space for " + Math.max(0, room.get()) / 1024 + " KB more mail";
    }
}
