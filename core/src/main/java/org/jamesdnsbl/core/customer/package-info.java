/**
 * Who a piece of mail is held for.
 *
 * <p>A customer is a context with {@code relay}, and a recipient belongs to the one that routes it. The queue, the
 * forwarder, the page and the metrics all count by {@link org.jamesdnsbl.core.customer.Customer}. It is only a name, so
 * it can be stored, and it stays equal across reloads; what the configuration grants it is looked up anew in its {@link
 * org.jamesdnsbl.core.customer.CustomerTerms}. This package depends on no other, so that all may depend on it.
 */
@NullMarked
package org.jamesdnsbl.core.customer;

import org.jspecify.annotations.NullMarked;
