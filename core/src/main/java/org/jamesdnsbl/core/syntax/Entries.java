package org.jamesdnsbl.core.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Shorts;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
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

    /** The first entry with such values. */
    public Optional<Entry> firstWith(Predicate<List<String>> wanted) {
        return offsetsWith(wanted)
                .mapToObj(offset -> unpack(records, offset, traits))
                .findFirst();
    }

    /** Whether some key is {@code .domain}. */
    public boolean namesSubdomains() {
        for (int offset = 0; offset < records.length; offset = after(offset)) {
            if (records[offset + KEY] == '.') {
                return true;
            }
        }
        return false;
    }

    /** Where the records with such values begin. No key is decoded. */
    IntStream offsetsWith(Predicate<List<String>> wanted) {
        IntStream.Builder offsets = IntStream.builder();
        for (int offset = 0; offset < records.length; offset = after(offset)) {
            if (wanted.test(traits.get(intAt(records, offset)).values())) {
                offsets.add(offset);
            }
        }
        return offsets.build();
    }

    private int after(int offset) {
        return offset + KEY + keyLength(records, offset);
    }

    static Entry unpack(byte[] records, int offset, Traits traits) {
        Traits.Trait trait = traits.get(intAt(records, offset));
        return new Entry(
                key(records, offset),
                trait.values(),
                trait.imported(),
                new Position(trait.file(), intAt(records, offset + LINE), intAt(records, offset + COLUMN)));
    }

    static String key(byte[] records, int offset) {
        return new String(records, offset + KEY, keyLength(records, offset), UTF_8);
    }

    private static int keyLength(byte[] records, int offset) {
        return Shorts.fromBytes(records[offset + KEY_LENGTH], records[offset + KEY_LENGTH + 1]);
    }

    private static int intAt(byte[] records, int at) {
        return Ints.fromBytes(records[at], records[at + 1], records[at + 2], records[at + 3]);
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
