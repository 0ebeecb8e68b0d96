package org.jamesdnsbl.core.context;

import com.google.re2j.Pattern;
import org.jamesdnsbl.core.support.Position;
import org.jspecify.annotations.Nullable;

/**
 * What a context demands of the client's name. A null part demands nothing.
 *
 * @param requireRdns where {@code require_rdns yes} stands
 */
public record NameRules(
        @Nullable Position requireRdns,
        @Nullable Generic generic,
        @Nullable Digits digits) {
    static final NameRules NONE = new NameRules(null, null, null);

    /** The pattern ignores case, and may match anywhere in the name. */
    public record Generic(Pattern pattern, String message, Position position) {}

    public record Digits(int max, String message, Position position) {}

    public boolean isEmpty() {
        return requireRdns == null && generic == null && digits == null;
    }
}
