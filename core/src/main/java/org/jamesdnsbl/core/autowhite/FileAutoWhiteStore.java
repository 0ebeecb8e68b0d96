package org.jamesdnsbl.core.autowhite;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jamesdnsbl.core.files.FileStamp;
import org.jamesdnsbl.core.files.WriteLock;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An autowhite file and its copy in memory. {@link #lastMessage} and {@link #put} use only memory, from any thread. The
 * other methods block, are for one thread, and throw a {@link UserException} that names the file.
 */
final class FileAutoWhiteStore implements AutoWhiteStore {
    static final int MAX_UNWRITTEN = 100_000;

    /** A file of up to so many lines is kept free of dead ones. A larger one waits until a tenth are dead. */
    static final int SMALL_FILE_LINES = 10_000;

    private static final long BYTES_PER_UNWRITTEN = 120;
    private static final Logger LOG = LoggerFactory.getLogger(FileAutoWhiteStore.class);

    private final Supplier<Path> place;
    private final Path lockFile;
    private final Map<String, Long> unwritten = new ConcurrentHashMap<>();
    private volatile EntryTable table = new EntryTable();
    private BiConsumer<EntryTable, EntryTable> onEdit = (before, after) -> {};
    private @Nullable FileStamp seen;
    private long entryLines;
    private List<String> complaints = List.of();

    /** @param place asked each time, since the file may appear in the configuration folder or leave it */
    FileAutoWhiteStore(Supplier<Path> place, Path lockFile) {
        this.place = place;
        this.lockFile = lockFile;
    }

    /** The listener gets the entries before and after each change that someone else made. */
    void onEdit(BiConsumer<EntryTable, EntryTable> listener) {
        onEdit = listener;
    }

    @Override
    public OptionalLong lastMessage(String address) {
        // In this order, since an entry enters the table before it leaves the unwritten ones.
        Long learned = unwritten.get(address);
        OptionalLong written = table.lastMessage(address);
        return learned == null ? written : OptionalLong.of(Math.max(learned, written.orElse(0)));
    }

    /** In force at once, and on disk after the next {@link #flush}. */
    @Override
    public void put(Correspondent correspondent) {
        if (unwritten.size() < MAX_UNWRITTEN) {
            unwritten.merge(correspondent.address(), correspondent.lastMessage(), Math::max);
        }
    }

    boolean hasUnwritten() {
        return !unwritten.isEmpty();
    }

    /** Lines that could not be read when the file last was. */
    List<String> complaints() {
        return complaints;
    }

    /** Reads the file if it is not as we last saw it. */
    void refresh() {
        Path file = place.get();
        try {
            refresh(file);
        } catch (IOException e) {
            throw UserException.cannot("read the autowhite file", file, e);
        }
    }

    private FileStamp refresh(Path file) throws IOException {
        FileStamp stamp = FileStamp.of(file);
        if (!stamp.equals(seen)) {
            Reading reading = stamp.equals(FileStamp.MISSING) ? Reading.empty() : Reading.of(file);
            EntryTable before = table;
            table = reading.table();
            entryLines = reading.entryLines();
            complaints = reading.complaints();
            if (seen != null) {
                onEdit.accept(before, table);
            }
            seen = stamp;
        }
        return stamp;
    }

    /** Appends what was learned. If that fails it stays in force, and waits for the next try. */
    void flush() {
        if (hasUnwritten()) {
            change(this::append);
        }
    }

    private boolean append(Path file, FileStamp before) throws IOException {
        Map<String, Long> batch = Map.copyOf(unwritten);
        List<Correspondent> news = batch.entrySet().stream()
                .map(entry -> new Correspondent(entry.getKey(), entry.getValue()))
                .filter(entry ->
                        entry.lastMessage() > table.lastMessage(entry.address()).orElse(-1))
                .toList();
        if (!news.isEmpty()) {
            int added = LineFile.append(
                    file, news.stream().map(Correspondent::format).toList());
            for (Correspondent entry : news) {
                if (table.put(entry)) {
                    entryLines++;
                } else {
                    LOG.warn("{}: the file is full; {} is kept and ignored", file, Printable.line(entry.address()));
                }
            }
            // Any other size means that someone else wrote too, and the next refresh must read the file.
            FileStamp after = FileStamp.of(file);
            if (after.size() == Math.max(0, before.size()) + added) {
                seen = after;
            }
        }
        batch.forEach(unwritten::remove);
        return !news.isEmpty();
    }

    @Override
    public boolean remove(String address, long now) {
        boolean wasUnwritten = unwritten.remove(address) != null;
        boolean wasWritten = change((file, stamp) -> {
            if (table.find(address) < 0) {
                return false;
            }
            LineFile.filter(
                    file,
                    stamp,
                    line -> Reading.entryOf(line)
                            .filter(entry -> entry.address().equals(address))
                            .isEmpty());
            refresh(file);
            return true;
        });
        return wasUnwritten || wasWritten;
    }

    @Override
    public void expire(long upTo) {
        flush();
        long dead = entryLines - table.size() + table.countUpTo(upTo);
        if (dead > 0 && (entryLines <= SMALL_FILE_LINES || dead >= entryLines / 10)) {
            change((file, stamp) -> compact(file, stamp, upTo));
        }
    }

    private boolean compact(Path file, FileStamp stamp, long upTo) throws IOException {
        BitSet kept = new BitSet();
        try {
            LineFile.filter(
                    file,
                    stamp,
                    line -> Reading.entryOf(line)
                            .map(entry -> entry.lastMessage() > upTo && isFirstWithLatestTime(entry, kept))
                            .orElse(true));
        } catch (LineFile.ChangedMeanwhile e) {
            return false;
        }
        refresh(file);
        return true;
    }

    private boolean isFirstWithLatestTime(Correspondent entry, BitSet kept) {
        int number = table.find(entry.address());
        if (number < 0) {
            return true;
        }
        if (kept.get(number) || entry.lastMessage() < table.timeOf(number)) {
            return false;
        }
        kept.set(number);
        return true;
    }

    @Override
    public void forEach(Consumer<Correspondent> visitor) {
        Map<String, Long> learned = new HashMap<>(unwritten);
        table.entries().forEach(entry -> {
            Long later = learned.remove(entry.address());
            visitor.accept(
                    later == null || later < entry.lastMessage() ? entry : new Correspondent(entry.address(), later));
        });
        learned.forEach((address, time) -> visitor.accept(new Correspondent(address, time)));
    }

    private interface Change {
        /** Returns whether the file was changed. */
        boolean make(Path file, FileStamp current) throws IOException;
    }

    /** Under the lock, and on top of whatever others have written. */
    private boolean change(Change change) {
        Path file = place.get();
        try {
            return WriteLock.holding(lockFile, () -> change.make(file, refresh(file)));
        } catch (IOException e) {
            throw UserException.cannot("write the autowhite file", file, e);
        }
    }

    long heapBytes() {
        return table.heapBytes() + unwritten.size() * BYTES_PER_UNWRITTEN;
    }
}
