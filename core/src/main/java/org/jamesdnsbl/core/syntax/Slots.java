package org.jamesdnsbl.core.syntax;

/** The order in which an open-addressing hash table tries its slots. */
public final class Slots {
    private static final int GOLDEN_RATIO = 0x9E3779B9;

    private Slots() {}

    /** The multiplication scatters the nearly equal hashes of names such as customer1 and customer2. */
    public static int first(int hash, int capacity) {
        return (int) ((Integer.toUnsignedLong(hash * GOLDEN_RATIO) * capacity) >>> 32);
    }

    public static int next(int slot, int capacity) {
        return slot + 1 == capacity ? 0 : slot + 1;
    }
}
