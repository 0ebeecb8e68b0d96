package org.jamesdnsbl.core.context;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Entries;
import org.jamesdnsbl.core.syntax.Entry;
import org.jamesdnsbl.core.syntax.EntryIndex;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Statement;

/**
 * A context's {@code recipients} blocks.
 *
 * @param domains each domain of which a mailbox is named, with the first block that does so
 */
record Mailboxes(EntryIndex existing, Map<String, Position> domains) {
    static final Mailboxes NONE = new Mailboxes(EntryIndex.EMPTY, Map.of());

    Mailboxes refinedBy(Body body) {
        List<Statement> blocks = body.all(Keyword.RECIPIENTS);
        if (blocks.isEmpty()) {
            return this;
        }
        Map<String, Position> named = new HashMap<>();
        for (Statement block : blocks) {
            for (Entry entry : block.entries()) {
                int at = entry.key().lastIndexOf('@');
                if (at >= 0 && !Recipients.isUser(entry.key())) {
                    named.putIfAbsent(entry.key().substring(at + 1), block.position());
                }
            }
        }
        return new Mailboxes(EntryIndex.of(Entries.of(blocks)), named);
    }

    /** A bounce comes back to the BATV tag that the primary put on, which no list of mailboxes holds. */
    Optional<Position> denies(Address recipient) {
        Position block = domains.get(recipient.domain());
        return block == null || exists(recipient) || exists(recipient.withoutBatv())
                ? Optional.empty()
                : Optional.of(block);
    }

    private boolean exists(Address recipient) {
        List<String> keys = LookupKeys.WITH_SUBDOMAINS.of(recipient);
        return keys.contains("postmaster@") || existing.first(keys) != null;
    }
}
