package org.jamesdnsbl.core.context;

import org.jamesdnsbl.core.support.Position;
import org.jspecify.annotations.Nullable;

/**
 * The filtering context of a sender and a recipient, and its word on the sender, before autowhite and {@code
 * white_regex}.
 *
 * @param contextPosition the entry that led to the context, or the first context itself if none did
 * @param senderPosition the entry or default that decided; null if no context has an opinion
 * @param senderByEntry an entry decided, and not a context's default
 */
public record Selection(
        Context context,
        Position contextPosition,
        SenderListing sender,
        @Nullable Position senderPosition,
        boolean senderByEntry) {
    public Selection(
            Context context, Position contextPosition, SenderListing sender, @Nullable Position senderPosition) {
        this(context, contextPosition, sender, senderPosition, false);
    }
}
