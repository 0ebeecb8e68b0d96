package org.jamesdnsbl.admin;

import org.jamesdnsbl.core.customer.Customer;
import org.jspecify.annotations.Nullable;

/**
 * Who is asking.
 *
 * @param context that of a customer's token; null for the operator
 */
public record Viewer(@Nullable String context) {
    public static final Viewer OPERATOR = new Viewer(null);

    public boolean isOperator() {
        return context == null;
    }

    boolean sees(Customer customer) {
        return context == null || customer.isWithin(context);
    }

    /** Follows "released by" in the log and the history. */
    String name() {
        return context == null ? "web:operator" : "token:" + context;
    }
}
