package org.jamesdnsbl.core.customer;

import java.util.Locale;

/**
 * A context with {@code relay}.
 *
 * @param name the context's dotted name, such as {@code customers.one}; empty for {@link #NONE}
 */
public record Customer(String name) implements Comparable<Customer> {
    /** Stands for all mail that has no route, such as a login's or a bounce. */
    public static final Customer NONE = new Customer("");

    public boolean isNone() {
        return name.isEmpty();
    }

    /** Whether this is the context of that dotted name, or one below it. {@link #NONE} is within no context. */
    public boolean isWithin(String contextName) {
        String context = contextName.toLowerCase(Locale.ROOT);
        return !context.isEmpty() && (name.equals(context) || name.startsWith(context + "."));
    }

    @Override
    public int compareTo(Customer other) {
        return name.compareTo(other.name);
    }

    @Override
    public String toString() {
        return name;
    }
}
