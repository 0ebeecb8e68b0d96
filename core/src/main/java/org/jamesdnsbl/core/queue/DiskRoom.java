package org.jamesdnsbl.core.queue;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns new mail away while there is still room to deliver the old. Even deleting a row needs space in the log, and
 * the log can only start over once the file has had room to take in its pages.
 */
final class DiskRoom {
    private static final Logger LOG = LoggerFactory.getLogger(DiskRoom.class);
    private static final long MAX_RESERVE = 32 << 20;
    private static final long MAX_LOG_BYTES = 4 << 20;
    /** As much of one message as lies in the log and the file at once. */
    private static final long MAX_DOUBLED_BYTES = 1 << 20;

    private static final long ENTRY_BYTES = 4096;
    private static final Path PROCESS_LIMITS = Path.of("/proc/self/limits");
    private static final String FILE_SIZE_LIMIT = "Max file size";

    private final Path file;
    private final FileStore disk;
    private long reserve = MAX_RESERVE;
    private long room;
    /** What the store takes; with {@link #room}, all the room for mail. */
    private long used;
    /** For messages that clients are still sending. */
    private long arriving;
    /** For messages on their way in, which a measurement does not show yet. */
    private long promised;
    /** What was last refused and logged, or 0. */
    private long lacking;

    /** Whether the log has heard that shares apply. */
    private boolean rationed;

    DiskRoom(Path file) throws IOException {
        this.file = file;
        this.disk = Files.getFileStore(file);
    }

    /**
     * @param storeBytes the size that the file will have once it has taken in the log
     * @param reusableBytes free pages within that
     */
    void measure(long storeBytes, long reusableBytes) throws IOException {
        long limit = fileSizeLimit();
        long growth = Math.max(0, storeBytes - Files.size(file));
        long free = Math.min(disk.getUsableSpace() - growth, limit - storeBytes);
        measured(free + reusableBytes, Math.min(disk.getTotalSpace(), limit), storeBytes - reusableBytes);
    }

    private synchronized void measured(long free, long total, long taken) {
        used = taken;
        reserve = Math.min(MAX_RESERVE, total / 4);
        room = free - reserve;
        if (lacking > 0 && fits(lacking)) {
            lacking = 0;
            LOG.info("{}: the disk has room again", file);
        }
        rationed &= isTight();
        has(BodyChunks.CHUNK_BYTES);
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

    /** How large the log may grow, so that it stays well within the reserve. */
    synchronized long logBytes() {
        return Math.min(MAX_LOG_BYTES, reserve / 4);
    }

    /** Logs once when large mail stops fitting, and once more when all mail does. */
    synchronized boolean has(long bytes) {
        if (fits(bytes)) {
            return true;
        }
        if (lacking == 0 || (bytes <= BodyChunks.CHUNK_BYTES && lacking > BodyChunks.CHUNK_BYTES)) {
            lacking = Math.max(bytes, BodyChunks.CHUNK_BYTES);
            LOG.error("{}. Mail that does not fit is deferred until there is room", shortage());
        }
        return false;
    }

    /** Sets room aside for a message, until {@link #stored}. */
    synchronized boolean promise(long bytes) {
        boolean enough = has(bytes);
        promised += enough ? cost(bytes) : 0;
        return enough;
    }

    synchronized void stored(long bytes) {
        promised -= cost(bytes);
        room -= bytes + ENTRY_BYTES;
        used += bytes + ENTRY_BYTES;
    }

    /** A body's pages can be used again at once, so mail that passes through need not wait for a measurement. */
    synchronized void freed(long bytes) {
        room += bytes;
        used -= bytes;
    }

    /** Sets room aside for part of a message, until {@link #arrived}. */
    synchronized boolean arrive(long bytes) {
        boolean enough = has(bytes);
        arriving += enough ? bytes : 0;
        return enough;
    }

    synchronized void arrived(long bytes) {
        arriving -= bytes;
    }

    /** Whether less than a quarter of the room is left, and less than a customer has. */
    synchronized boolean isShortFor(long customerBytes) {
        long left = Math.max(0, left());
        boolean isShort = left < (room + used) / 4 && customerBytes > left;
        if (isShort && !rationed) {
            rationed = true;
            LOG.warn(
                    "{}: three quarters of the room for mail are taken. A customer with more mail than the {} KB that are left gets 452",
                    file,
                    left / 1024);
        }
        return isShort;
    }

    /** Whether half of the room is gone, so that shares may soon matter. */
    synchronized boolean isTight() {
        return left() < (room + used) / 2;
    }

    private long left() {
        return room - promised - arriving;
    }

    private boolean fits(long bytes) {
        return bytes <= room && cost(bytes) <= left();
    }

    private static long cost(long bytes) {
        return bytes + Math.min(bytes, MAX_DOUBLED_BYTES) + ENTRY_BYTES;
    }

    synchronized Optional<String> fault() {
        return fits(BodyChunks.CHUNK_BYTES) ? Optional.empty() : Optional.of(shortage());
    }

    synchronized String shortage() {
        return file + ": the disk is full, with " + Math.max(0, left()) / 1024 + " KB left for mail";
    }
}
