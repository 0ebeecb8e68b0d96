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
                index.put(entry.key(), offset);
            }
            offset = entries.after(offset);
        }
        return index;
    }

    /** The entry of the first of these keys that has one. */
    public @Nullable Entry first(List<String> keys) {
        for (String key : keys) {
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
