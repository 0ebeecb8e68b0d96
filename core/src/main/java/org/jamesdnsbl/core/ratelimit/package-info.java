/**
 * How many recipients a login may write to, and from how many addresses.
 *
 * <p>Each recipient is one dated entry, so the windows of an hour and a day slide exactly. RCPT reserves an entry, in
 * one atomic step with the count, which is why parallel connections cannot overshoot. The entry is kept when the
 * message is accepted and removed when it is not; what a killed server left reserved is removed at the next start.
 */
@NullMarked
package org.jamesdnsbl.core.ratelimit;

import org.jspecify.annotations.NullMarked;
