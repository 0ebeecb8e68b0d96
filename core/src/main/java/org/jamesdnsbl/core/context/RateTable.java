package org.jamesdnsbl.core.context;

import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.ratelimit.RateLimit;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Entries;
import org.jamesdnsbl.core.syntax.Entry;
import org.jamesdnsbl.core.syntax.EntryIndex;
import org.jamesdnsbl.core.syntax.Keys;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Word;

/**
 * A context's {@code rate_limit} blocks.
 *
 * @param defaults as many as are given of: recipients, their daily multiple, addresses, their daily multiple
 */
record RateTable(List<String> defaults, EntryIndex logins, Position position) {
    static Optional<RateTable> of(Body body) {
        return body.lastWithArguments(Keyword.RATE_LIMIT)
                .or(() -> body.last(Keyword.RATE_LIMIT))
                .map(block -> new RateTable(
                        block.arguments().stream().map(Word::text).toList(),
                        EntryIndex.of(Entries.of(body.all(Keyword.RATE_LIMIT))),
                        block.position()));
    }

    Optional<RateLimit> limitOf(String login) {
        Entry entry = logins.first(List.of(Keys.login(login)));
        if (entry == null && defaults.isEmpty()) {
            return Optional.empty();
        }
        List<String> own = entry == null ? List.of() : entry.values();
        long recipients = own.isEmpty() ? number(defaults, 0) : number(own, 0);
        long addresses = own.size() < 2 ? number(defaults, 2) : number(own, 1);
        return Optional.of(new RateLimit(
                recipients,
                daily(recipients, number(defaults, 1)),
                addresses,
                daily(addresses, number(defaults, 3)),
                entry == null ? position : entry.position()));
    }

    private static long number(List<String> numbers, int index) {
        return index < numbers.size() ? Long.parseLong(numbers.get(index)) : RateLimit.NONE;
    }

    private static long daily(long hourly, long multiple) {
        return hourly == RateLimit.NONE || multiple == RateLimit.NONE ? RateLimit.NONE : hourly * multiple;
    }
}
