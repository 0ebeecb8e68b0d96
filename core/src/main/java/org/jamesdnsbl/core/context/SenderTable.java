package org.jamesdnsbl.core.context;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Entries;
import org.jamesdnsbl.core.syntax.Entry;
import org.jamesdnsbl.core.syntax.EntryIndex;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jspecify.annotations.Nullable;

/** A context's {@code env_from}. Entries that name a child and entries that list a sender are looked up apart. */
final class SenderTable {
    private static final Set<String> LISTINGS = Set.of("white", "black", "unknown", "inherit");

    record Opinion(SenderListing listing, Position position) {}

    private final EntryIndex redirects;
    private final EntryIndex listings;
    private final @Nullable Opinion byDefault;

    SenderTable(Body body) {
        Entries entries = Entries.of(body.all(Keyword.ENV_FROM));
        Set<String> children =
                body.all(Keyword.CONTEXT).stream().map(child -> child.text(0)).collect(Collectors.toSet());
        redirects = EntryIndex.of(entries, entry -> namesChild(entry, children));
        listings = EntryIndex.of(entries, entry -> LISTINGS.contains(value(entry)));
        byDefault = body.lastWithArguments(Keyword.ENV_FROM)
                .map(block -> opinion(block.text(0), block.position()))
                .orElse(null);
    }

    private static boolean namesChild(Entry entry, Set<String> children) {
        if (LISTINGS.contains(value(entry))) {
            return false;
        }
        if (!children.contains(value(entry))) {
            throw Mistakes.at(
                    entry.position(),
                    Mistakes.quoteHidingZones(value(entry)) + " for " + Mistakes.quote(entry.key()),
                    "white, black, unknown, inherit or the name of a child context");
        }
        return true;
    }

    /** The entry that sends this sender to a child. */
    @Nullable Entry redirect(List<String> senderKeys) {
        return redirects.first(senderKeys);
    }

    /** Null for {@code inherit}. */
    @Nullable Opinion opinion(List<String> senderKeys) {
        Entry entry = listings.first(senderKeys);
        return entry == null ? byDefault : opinion(value(entry), entry.position());
    }

    private static @Nullable Opinion opinion(String word, Position position) {
        return switch (word) {
            case "white" -> new Opinion(SenderListing.WHITE, position);
            case "black" -> new Opinion(SenderListing.BLACK, position);
            case "unknown" -> new Opinion(SenderListing.UNKNOWN, position);
            default -> null;
        };
    }

    private static String value(Entry entry) {
        return entry.values().get(0);
    }
}
