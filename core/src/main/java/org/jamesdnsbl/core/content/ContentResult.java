package org.jamesdnsbl.core.content;

import org.jamesdnsbl.core.support.Position;
import org.jspecify.annotations.Nullable;

/** What one {@link ContentSettings} makes of one message. */
public record ContentResult(@Nullable Refusal refusal) {
    public static final ContentResult PASSED = new ContentResult(null);

    /** Which check refused. */
    public enum Kind {
        FILTER,
        URIBL,
        HTML_LIMIT,
        HOST_LIMIT,
        SPAMASSASSIN,
        SCAN_LIMIT,
        RSPAMD
    }

    /**
     * @param message one printable line, to follow {@code 550 5.7.1}
     * @param list the label of the list that had the host, for {@link Kind#FILTER} and {@link Kind#URIBL}
     * @param position of the statement that refused; null for {@link Kind#SCAN_LIMIT}, which no statement sets
     */
    public record Refusal(
            Kind kind,
            String message,
            @Nullable String list,
            @Nullable Position position) {}
}
