package org.jamesdnsbl.core.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jamesdnsbl.core.support.Position;

/**
 * The entries of a block, in the order written. There may be a million, so they are packed into one array, at 14 bytes
 * and the key each, and an {@link Entry} is made only when one is read. The tree and the policy share that array.
 */
public final class Entries implements Iterable<Entry> {
    static final Entries NONE = new Builder().build();

    // One record: the index of its Shared, line, column, the key's length, the key in UTF-8.
    private static final int LINE = 4;
    private static final int COLUMN = 8;
    private static final int KEY_LENGTH = 12;
    private static final int KEY = 14;

    /** What many entries have in common. */
    private record Shared(String file, List<String> values, boolean imported) {}

    private final byte[] records;
    private final Shared[] shared;
    private final int size;

    private Entries(byte[] records, Shared[] shared, int size) {
        this.records = records;
        this.shared = shared;
        this.size = size;
    }

    /** The entries of repeated blocks, as if they stood in one. */
    public static Entries of(List<Statement> blocks) {
        if (blocks.size() <= 1) {
            return blocks.isEmpty() ? NONE : blocks.get(0).entries();
        }
        Builder all = new Builder();
        blocks.forEach(block -> block.entries().forEach(all::add));
        return all.build();
    }

    public int size() {
        return size;
    }

    /** Where the record after the one at this offset begins. The first is at 0. */
    int after(int offset) {
        return offset + KEY + ByteBuffer.wrap(records).getShort(offset + KEY_LENGTH);
    }

    Entry at(int offset) {
        ByteBuffer view = ByteBuffer.wrap(records);
        Shared common = shared[view.getInt(offset)];
        return new Entry(
                new String(records, offset + KEY, view.getShort(offset + KEY_LENGTH), UTF_8),
                common.values(),
                common.imported(),
                new Position(common.file(), view.getInt(offset + LINE), view.getInt(offset + COLUMN)));
    }

    @Override
    public Iterator<Entry> iterator() {
        return new Iterator<>() {
            private int offset;

            @Override
            public boolean hasNext() {
                return offset < records.length;
            }

            @Override
            public Entry next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                Entry entry = at(offset);
                offset = after(offset);
                return entry;
            }
        };
    }

    static final class Builder {
        private final Map<Shared, Integer> shared = new LinkedHashMap<>();
        private ByteBuffer records = ByteBuffer.allocate(0);
        private int size;

        void add(Entry entry) {
            byte[] key = entry.key().getBytes(UTF_8);
            if (records.remaining() < KEY + key.length) {
                records = ByteBuffer.allocate(records.capacity() * 3 / 2 + KEY + key.length)
                        .put(records.flip());
            }
            Position position = entry.position();
            Shared common = new Shared(position.file(), entry.values(), entry.imported());
            records.putInt(shared.computeIfAbsent(common, unseen -> shared.size()))
                    .putInt(position.line())
                    .putInt(position.column())
                    .putShort((short) key.length)
                    .put(key);
            size++;
        }

        Entries build() {
            return new Entries(
                    Arrays.copyOf(records.array(), records.position()),
                    shared.keySet().toArray(new Shared[0]),
                    size);
        }
    }
}
