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

/**
 * A context's {@code env_from}. Entries that name a child and entries that list a sender are looked up apart.
 *
 * @param byDefault null for {@code inherit}
 */
record SenderTable(
        EntryIndex redirects, EntryIndex listings, @Nullable Opinion byDefault) {
    private static final Set<String> LISTINGS = Set.of("white", "black", "unknown", "inherit");

    record Opinion(SenderListing listing, Position position) {
        /** Null for {@code inherit}. */
        static @Nullable Opinion of(String word, Position position) {
            return switch (word) {
                case "white" -> new Opinion(SenderListing.WHITE, position);
                case "black" -> new Opinion(SenderListing.BLACK, position);
                case "unknown" -> new Opinion(SenderListing.UNKNOWN, position);
                default -> null;
            };
        }
    }

    static SenderTable of(Body body) {
        Entries entries = Entries.of(body.all(Keyword.ENV_FROM));
        Set<String> children =
                body.all(Keyword.CONTEXT).stream().map(child -> child.text(0)).collect(Collectors.toSet());
        entries.firstWith(values -> !isListing(values) && !children.contains(values.get(0)))
                .ifPresent(entry -> {
                    throw Mistakes.at(
                            entry.position(),
                            Mistakes.quoteHidingZones(value(entry)) + " for " + Mistakes.quote(entry.key()),
                            "white, black, unknown, inherit or the name of a child context" + advice(value(entry)));
                });
        return new SenderTable(
                children.isEmpty() ? EntryIndex.EMPTY : EntryIndex.of(entries, values -> !isListing(values)),
                EntryIndex.of(entries, SenderTable::isListing),
                body.lastWithArguments(Keyword.ENV_FROM)
                        .map(block -> Opinion.of(block.text(0), block.position()))
                        .orElse(null));
    }

    private static String advice(String value) {
        return switch (value) {
            case "ok", "accept", "allow", "permit", "whitelist" -> "; write white";
            case "reject", "deny", "block", "discard", "blacklist" -> "; write black";
            default ->
                value.contains(".") || value.contains("@")
                        ? "; each entry needs a value of its own"
                        : Mistakes.advice(value);
        };
    }

    private static boolean isListing(List<String> values) {
        return LISTINGS.contains(values.get(0));
    }

    static String value(Entry entry) {
        return entry.values().get(0);
    }
}
