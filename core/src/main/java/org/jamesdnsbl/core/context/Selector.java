package org.jamesdnsbl.core.context;

import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.context.SenderTable.Opinion;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Entry;
import org.jamesdnsbl.core.syntax.EntryIndex;
import org.jspecify.annotations.Nullable;

/**
 * Finds the filtering context, and its word on the sender. With thousands of contexts the cost is in cache misses, one
 * for each object on the way, so what is needed here lies in arrays by context number and no context is read.
 */
final class Selector {
    private static final int FIRST_CONTEXT = 0;
    private static final int NO_PARENT = -1;

    private final RecipientTable recipients;
    private final Context[] contexts;
    private final int[] parents;
    private final EntryIndex[] redirects;
    private final EntryIndex[] listings;
    private final @Nullable Opinion[] defaults;

    /** Both lists are in the order of the contexts' numbers. */
    Selector(List<Context> contexts, List<SenderTable> senders, RecipientTable recipients) {
        this.recipients = recipients;
        this.contexts = contexts.toArray(Context[]::new);
        parents = contexts.stream()
                .map(Context::parent)
                .mapToInt(parent -> parent == null ? NO_PARENT : parent.number())
                .toArray();
        redirects = senders.stream().map(SenderTable::redirects).toArray(EntryIndex[]::new);
        listings = senders.stream().map(SenderTable::listings).toArray(EntryIndex[]::new);
        defaults = senders.stream().map(SenderTable::byDefault).toArray(Opinion[]::new);
    }

    /** The context whose {@code env_to} wins this recipient. */
    Optional<Context> claimant(List<String> recipientKeys) {
        int slot = recipients.find(recipientKeys);
        return slot == RecipientTable.ABSENT ? Optional.empty() : Optional.of(contexts[recipients.context(slot)]);
    }

    Selection select(List<String> senderKeys, List<String> recipientKeys) {
        int slot = recipients.find(recipientKeys);
        boolean claimed = slot != RecipientTable.ABSENT;
        int context = claimed ? recipients.context(slot) : FIRST_CONTEXT;
        Entry redirect = redirects[context].first(senderKeys);
        if (redirect != null) {
            Context child = contexts[context].child(SenderTable.value(redirect));
            return judge(child.number(), redirect.position(), senderKeys);
        }
        return judge(context, claimed ? recipients.position(slot) : contexts[context].position(), senderKeys);
    }

    private Selection judge(int context, Position reachedBy, List<String> senderKeys) {
        for (int asked = context; asked != NO_PARENT; asked = parents[asked]) {
            Entry entry = listings[asked].first(senderKeys);
            Opinion opinion = entry == null ? defaults[asked] : Opinion.of(SenderTable.value(entry), entry.position());
            if (opinion != null) {
                return new Selection(
                        contexts[context], reachedBy, opinion.listing(), opinion.position(), entry != null);
            }
        }
        return new Selection(contexts[context], reachedBy, SenderListing.UNKNOWN, null);
    }
}
