/**
 * Takes stored mail to its primary, the gateway or its MX, and settles what the other side refuses.
 *
 * <p>The {@code Router} gives each recipient a lane, named after its {@code Way}: {@code relay a:25 b:25}, {@code
 * gateway g:25} or {@code mx example.org}. A {@code Destination} claims a few entries of its lane at a time, as {@code
 * Parcel}s, and asks its {@code Roster} for the first host that takes mail. A {@code Host} is one address. It owns a
 * pause, some connections and a {@code Line} in which customers take turns, whichever lanes they come by. When a host
 * turns slow or goes down it returns what waits there, and each destination chooses anew.
 *
 * <pre>
 * HostState          IDLE --wanted--&gt; CALLING --greeted--&gt; UP --drained--&gt; IDLE
 *                    CALLING, UP --stalled--&gt; SLOW --greeted, answered--&gt; UP
 *                    any --failed--&gt; DOWN --pause over--&gt; IDLE
 *
 * DestinationState   FEEDING --none ready--&gt; STALLED --news--&gt; FEEDING
 *                    any --all down--&gt; WAITING --news--&gt; FEEDING --emptied--&gt; CLOSED
 * </pre>
 *
 * <p>A {@code Transfer} yields one {@code Result} for each recipient, and {@code Settlement} turns those into one
 * commit: delivered recipients go, deferred ones get a later time, and refused ones become a bounce or held mail. Mail
 * that one host passes on to the next goes through the store too, with the hosts that it has tried.
 *
 * <p>All of this state belongs to one thread, the {@code Loop}. Network, DNS and time come in through {@code
 * Surroundings}, so a seeded simulation can stand in for them.
 */
@NullMarked
package org.jamesdnsbl.core.forward;

import org.jspecify.annotations.NullMarked;
