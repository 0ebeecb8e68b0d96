package org.jamesdnsbl.core.lists;

import org.jamesdnsbl.core.support.Position;
import org.jspecify.annotations.Nullable;

/**
 * One use of a list: an entry of {@code dnsbl_list}, {@code dnswl_list} or {@code rbl_domains}, a {@code filter} or a
 * {@code uribl}.
 *
 * @param message may hold two {@code %s}; null to use the list's TXT record
 */
public record ListEntry(
        Zone zone,
        CodeFilter filter,
        Action action,
        @Nullable String message,
        Position position) {
    public enum Action {
        REJECT,
        WARN,
        ACCEPT
    }
}
