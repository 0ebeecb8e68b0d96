package org.jamesdnsbl.core.content;

import java.util.List;
import java.util.Set;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jamesdnsbl.core.support.Position;
import org.jspecify.annotations.Nullable;

/**
 * A context's content rules, with inheritance resolved.
 *
 * @param ignored lower-case ASCII names; each covers its subdomains
 * @param tlds without a leading dot; null for the Public Suffix List
 * @param cctlds without a leading dot; null for the Public Suffix List
 * @param htmlTags lower-case; null for the HTML standard's elements
 * @param htmlLimit null for {@code off}
 * @param hostLimit null for {@code off}
 * @param spamLimit null for none or 0
 * @param rspamdLimit null for none or 0
 */
public record ContentSettings(
        List<ListEntry> filters,
        List<ListEntry> uribls,
        Set<String> ignored,
        @Nullable Set<String> tlds,
        @Nullable Set<String> cctlds,
        @Nullable Set<String> htmlTags,
        @Nullable Limit htmlLimit,
        @Nullable Limit hostLimit,
        @Nullable Limit spamLimit,
        @Nullable Limit rspamdLimit) {
    /** No lists, no limits, and the built-in suffixes and tags. */
    public static final ContentSettings BUILT_IN =
            new ContentSettings(List.of(), List.of(), Set.of(), null, null, null, null, null, null);

    /** Without {@code rspamd}. */
    public ContentSettings(
            List<ListEntry> filters,
            List<ListEntry> uribls,
            Set<String> ignored,
            @Nullable Set<String> tlds,
            @Nullable Set<String> cctlds,
            @Nullable Set<String> htmlTags,
            @Nullable Limit htmlLimit,
            @Nullable Limit hostLimit,
            @Nullable Limit spamLimit) {
        this(filters, uribls, ignored, tlds, cctlds, htmlTags, htmlLimit, hostLimit, spamLimit, null);
    }

    /** @param message null for {@code host_limit soft}, {@code spamassassin} and {@code rspamd} */
    public record Limit(int max, @Nullable String message, Position position) {}
}
