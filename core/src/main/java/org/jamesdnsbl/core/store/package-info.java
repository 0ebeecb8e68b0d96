/**
 * What the rate counters, the memory of recipients, autowhite and the greylist stand on.
 *
 * <p>Each has a small blocking store interface with a local and a Redis implementation, and something that
 * joins them: every change goes to the local store, and to Redis while that answers. When Redis is away the local store
 * answers alone; when it is first met, comes back or has lost its data, the local state is carried over. Carrying over
 * twice does no harm, since each entry has an identity and the later time wins. Stores are called on {@link
 * org.jamesdnsbl.core.store.Lanes}, never on an SMTP thread.
 */
@NullMarked
package org.jamesdnsbl.core.store;

import org.jspecify.annotations.NullMarked;
