/**
 * Greylisting: a stranger's first try is deferred, since mail servers come back and most spamware does not.
 *
 * <p>An <em>origin</em> is a client's network, or the sender's domain where SPF vouches for it, as one customer sees it.
 * Its whole {@code Standing} is one small value: either the pairs of sender and recipient that wait, or the time until
 * which it is cleared. {@code Standing} holds every rule, and a store only swaps values, so the local store and Redis
 * cannot disagree on one. Two standings merge without loss, which is how a node that was cut off from Redis rejoins.
 */
@NullMarked
package org.jamesdnsbl.core.greylist;

import org.jspecify.annotations.NullMarked;
