/**
 * Takes stored mail to its primary, the gateway or its MX, and settles what the other side refuses.
 *
 * <p>The {@code Router} gives each recipient a lane, named after where it leads: {@code relay a:25 b:25}, {@code
 * gateway g:25} or {@code mx example.org}. A {@code Destination} feeds one lane to the first of its hosts that is up.
 * A {@code Host} owns a retry clock and a few connections, whichever lanes use it. While all its hosts are down a lane
 * is not read at all, so an outage costs one connection attempt for each pause, however much mail waits.
 *
 * <p>A {@code Transaction} yields one {@code Result} for each recipient, and {@code Settlement} turns those into one
 * commit: delivered recipients go, deferred ones get a later time, and refused ones become a bounce or held mail.
 *
 * <p>All of this state belongs to one thread, the {@code Dispatcher}'s, which waits for neither network nor disk.
 */
@NullMarked
package org.jamesdnsbl.core.forward;

import org.jspecify.annotations.NullMarked;
