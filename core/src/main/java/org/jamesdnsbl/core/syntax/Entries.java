package org.jamesdnsbl.core.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jamesdnsbl.core.support.Position;

/**
 * The entries of a block, in the order written. There may be a million, so they are packed into one array, at 14 bytes
 * and the key each, and an {@link Entry} is made only when one is read. The tree and the policy share that array.
 */
public final class Entries implements Iterable<Entry> {
    static final Entries NONE = new Builder(new Traits()).build();

    // One record: the number of its trait, line, column, the key's length, the key in UTF-8.
    private static final int LINE = 4;
    private static final int COLUMN = 8;
    private static final int KEY_LENGTH = 12;
    private static final int KEY = 14;

    final byte[] records;
    final Traits traits;

    private Entries(byte[] records, Traits traits) {
        this.records = records;
        this.traits = traits;
    }

    /** The entries of repeated blocks, as if they stood in one. */
    public static Entries of(List<Statement> blocks) {
        if (blocks.size() <= 1) {
            return blocks.isEmpty() ? NONE : blocks.get(0).entries();
        }
        ByteBuffer all = ByteBuffer.allocate(blocks.stream()
                .mapToInt(block -> block.entries().records.length)
                .sum());
        blocks.forEach(block -> all.put(block.entries().records));
        return new Entries(all.array(), blocks.get(0).entries().traits);
    }

    /** Where the record after the one at this offset begins. The first is at 0. */
    int after(int offset) {
        return offset + KEY + ByteBuffer.wrap(records).getShort(offset + KEY_LENGTH);
    }

    static Entry unpack(byte[] records, int offset, Traits traits) {
        ByteBuffer view = ByteBuffer.wrap(records);
        Traits.Trait trait = traits.get(view.getInt(offset));
        return new Entry(
                new String(records, offset + KEY, view.getShort(offset + KEY_LENGTH), UTF_8),
                trait.values(),
                trait.imported(),
                new Position(trait.file(), view.getInt(offset + LINE), view.getInt(offset + COLUMN)));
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
                Entry entry = unpack(records, offset, traits);
                offset = after(offset);
                return entry;
            }
        };
    }

    static final class Builder {
        private final Traits traits;
        private ByteBuffer records = ByteBuffer.allocate(0);

        Builder(Traits traits) {
            this.traits = traits;
        }

        void add(Entry entry) {
            byte[] key = entry.key().getBytes(UTF_8);
            if (records.remaining() < KEY + key.length) {
                records = ByteBuffer.allocate(records.capacity() + records.capacity() / 4 + KEY + key.length)
                        .put(records.flip());
            }
            records.putInt(traits.numberOf(entry))
                    .putInt(entry.position().line())
                    .putInt(entry.position().column())
                    .putShort((short) key.length)
                    .put(key);
        }

        Entries build() {
            return new Entries(Arrays.copyOf(records.array(), records.position()), traits);
        }
    }
}
