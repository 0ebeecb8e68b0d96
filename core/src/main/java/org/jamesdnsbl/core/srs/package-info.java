/**
 * The Sender Rewriting Scheme, in libsrs2's format. {@code ann@example.org} goes to the primary as {@code
 * SRS0=HASH=DAY=example.org=ann@srs.example.net}, whose domain's SPF record lets us send. A bounce to that address is
 * passed on to Ann only if the hash is ours and the day is recent, so it opens no relay. No well-kept library does this.
 */
@NullMarked
package org.jamesdnsbl.core.srs;

import org.jspecify.annotations.NullMarked;
