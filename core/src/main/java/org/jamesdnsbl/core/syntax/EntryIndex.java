package org.jamesdnsbl.core.syntax;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A hash table over packed entries. Of two entries with one key, the later wins. */
public final class EntryIndex {
    public static final EntryIndex EMPTY = new EntryIndex(Entries.NONE, 0);

    private static final long FREE = 0;

    // Copied from the entries and the array of slots, since each hop to another object is a cache miss.
    private final byte[] records;
    private final Traits traits;
    private final int capacity;

    /** A slot holds the key's hash above its offset plus one, so a key that is absent reads no entry. */
    private final long[] slots;

    private EntryIndex(Entries entries, int size) {
        records = entries.records;
        traits = entries.traits;
        capacity = size + size / 2 + 1;
        slots = new long[capacity];
    }

    public static EntryIndex of(Entries entries) {
        return of(entries, values -> true);
    }

    /** Of those entries whose values are wanted. */
    public static EntryIndex of(Entries entries, Predicate<List<String>> wanted) {
        int[] offsets = entries.offsetsWith(wanted).toArray();
        if (offsets.length == 0) {
            return EMPTY;
        }
        EntryIndex index = new EntryIndex(entries, offsets.length);
        for (int offset : offsets) {
            index.put(Entries.key(entries.records, offset), offset);
        }
        return index;
    }

    /** The entry of the first of these keys that has one. */
    public @Nullable Entry first(List<String> keys) {
        for (int i = 0; this != EMPTY && i < keys.size(); i++) {
            String key = keys.get(i);
            int slot = Slots.first(key.hashCode(), capacity);
            for (; slots[slot] != FREE; slot = Slots.next(slot, capacity)) {
                Entry entry = match(slots[slot], key);
                if (entry != null) {
                    return entry;
                }
            }
        }
        return null;
    }

    private void put(String key, int offset) {
        int slot = Slots.first(key.hashCode(), capacity);
        while (slots[slot] != FREE && match(slots[slot], key) == null) {
            slot = Slots.next(slot, capacity);
        }
        slots[slot] = ((long) key.hashCode() << 32) | (offset + 1);
    }

    private @Nullable Entry match(long slot, String key) {
        if ((int) (slot >>> 32) != key.hashCode()) {
            return null;
        }
        Entry entry = Entries.unpack(records, (int) slot - 1, traits);
        return entry.key().equals(key) ? entry : null;
    }
}
