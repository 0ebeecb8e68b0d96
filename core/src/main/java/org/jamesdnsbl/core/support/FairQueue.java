package org.jamesdnsbl.core.support;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A bounded queue whose owners take turns. When it is full, the one with most waiting gives way. Not thread-safe. */
public final class FairQueue<T> {
    private final int capacity;

    /** In the order of their turns. None is empty. */
    private final Map<String, Deque<T>> byOwner = new LinkedHashMap<>();

    private int size;

    public FairQueue(int capacity) {
        this.capacity = capacity;
    }

    /** Returns the item for which there is no room: null, this one, or the latest of the owner with most. */
    public @Nullable T add(String owner, T item) {
        Deque<T> own = byOwner.computeIfAbsent(owner, added -> new ArrayDeque<>());
        own.add(item);
        if (++size <= capacity) {
            return null;
        }
        Map.Entry<String, Deque<T>> most = Collections.max(
                byOwner.entrySet(),
                Comparator.comparingInt(entry -> entry.getValue().size()));
        boolean another = most.getValue().size() > own.size();
        Deque<T> loser = another ? most.getValue() : own;
        T surplus = loser.removeLast();
        removed(another ? most.getKey() : owner, loser);
        return surplus;
    }

    /** The oldest item of the owner whose turn it is; null if there is none. */
    public @Nullable T poll() {
        return poll(owner -> true);
    }

    /** The same among some owners. The others keep their place. */
    public @Nullable T poll(Predicate<String> mayGo) {
        for (Map.Entry<String, Deque<T>> entry : byOwner.entrySet()) {
            String owner = entry.getKey();
            if (mayGo.test(owner)) {
                Deque<T> own = entry.getValue();
                T item = own.remove();
                byOwner.remove(owner);
                byOwner.put(owner, own);
                removed(owner, own);
                return item;
            }
        }
        return null;
    }

    /** Returns whether the item was still waiting. */
    public boolean remove(String owner, T item) {
        Deque<T> own = byOwner.get(owner);
        if (own == null || !own.remove(item)) {
            return false;
        }
        removed(owner, own);
        return true;
    }

    private void removed(String owner, Deque<T> rest) {
        size--;
        if (rest.isEmpty()) {
            byOwner.remove(owner);
        }
    }
}
