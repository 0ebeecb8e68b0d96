package org.jamesdnsbl.core.content;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;

/**
 * The look-ups of all messages that await their answers. A customer may never hold more than is left, so one whose mail
 * is full of slow links leaves at least half to the others. Thread-safe.
 */
final class LookupBudget {
    private final int total;
    private final Multiset<String> held = HashMultiset.create();

    LookupBudget(int total) {
        this.total = total;
    }

    /** Stricter than {@link #take}, so that a message which is let in has room for its questions. */
    synchronized boolean admitsMessage(String share) {
        return 2 * held.count(share) < total - held.size();
    }

    synchronized boolean take(String share) {
        return held.count(share) < total - held.size() && held.add(share);
    }

    synchronized void giveBack(String share) {
        held.remove(share);
    }
}
