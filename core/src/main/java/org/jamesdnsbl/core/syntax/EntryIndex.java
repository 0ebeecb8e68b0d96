package org.jamesdnsbl.core.syntax;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A hash table over packed entries. Of two entries with one key, the later wins. */
public final class EntryIndex {
    private static final EntryIndex EMPTY = new EntryIndex(Entries.NONE, 0);
    private static final int GOLDEN_RATIO = 0x9E3779B9;
    private static final long FREE = 0;

    private final Entries entries;
    /** Open addressing. A slot holds the key's hash above its offset plus one, so a miss never reads an entry. */
    private final long[] slots;

    private EntryIndex(Entries entries, int size) {
        this.entries = entries;
        this.slots = new long[size + size / 2 + 1];
    }

    public static EntryIndex of(Entries entries) {
        return of(entries, entry -> true);
    }

    public static EntryIndex of(Entries entries, Predicate<Entry> wanted) {
        int size = 0;
        for (Entry entry : entries) {
            size += wanted.test(entry) ? 1 : 0;
        }
        if (size == 0) {
            return EMPTY;
        }
        EntryIndex index = new EntryIndex(entries, size);
        int offset = 0;
        for (Entry entry : entries) {
            if (wanted.test(entry)) {
                index.slots[index.slotOf(entry.key())] = ((long) entry.key().hashCode() << 32) | (offset + 1);
            }
            offset = entries.after(offset);
        }
        return index;
    }

    /** The entry of the first of these keys that has one. */
    public @Nullable Entry first(List<String> keys) {
        for (String key : keys) {
            long slot = slots[slotOf(key)];
            if (slot != FREE) {
                return entryIn(slot);
            }
        }
        return null;
    }

    /** The slot that holds this key, or the free one where it belongs. */
    private int slotOf(String key) {
        int hash = key.hashCode();
        int index = (int) ((Integer.toUnsignedLong(hash * GOLDEN_RATIO) * slots.length) >>> 32);
        while (slots[index] != FREE && !holds(slots[index], hash, key)) {
            index = index + 1 == slots.length ? 0 : index + 1;
        }
        return index;
    }

    private boolean holds(long slot, int hash, String key) {
        return (int) (slot >>> 32) == hash && entryIn(slot).key().equals(key);
    }

    private Entry entryIn(long slot) {
        return entries.at((int) slot - 1);
    }
}
