package org.jamesdnsbl.core.context;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Slots;

/** Every {@code env_to} key with the context that won it: a hash table in flat arrays, indexed by slot. */
final class RecipientTable {
    static final int ABSENT = -1;

    record Claim(Context context, Position position) {}

    /** All keys end to end. That of a slot runs from its start to the next slot's, so a free slot's is empty. */
    private final String keys;

    private final int[] starts;
    private final int[] contexts;
    private final Position[] positions;

    RecipientTable(Map<String, Claim> claims) {
        int capacity = 2 * claims.size() + 1;
        String[] placed = new String[capacity];
        contexts = new int[capacity];
        positions = new Position[capacity];
        claims.forEach((key, claim) -> {
            int slot = Slots.first(key.hashCode(), capacity);
            while (placed[slot] != null) {
                slot = Slots.next(slot, capacity);
            }
            placed[slot] = key;
            contexts[slot] = claim.context().number();
            positions[slot] = claim.position();
        });
        StringBuilder all = new StringBuilder();
        starts = new int[capacity + 1];
        for (int slot = 0; slot < capacity; slot++) {
            starts[slot + 1] =
                    all.append(Objects.requireNonNullElse(placed[slot], "")).length();
        }
        keys = all.toString();
    }

    /** The slot of the first of these keys that is claimed, or {@link #ABSENT}. */
    int find(List<String> lookupKeys) {
        for (String key : lookupKeys) {
            int slot = Slots.first(key.hashCode(), contexts.length);
            for (; starts[slot] != starts[slot + 1]; slot = Slots.next(slot, contexts.length)) {
                if (starts[slot + 1] - starts[slot] == key.length() && keys.startsWith(key, starts[slot])) {
                    return slot;
                }
            }
        }
        return ABSENT;
    }

    int context(int slot) {
        return contexts[slot];
    }

    Position position(int slot) {
        return positions[slot];
    }
}
