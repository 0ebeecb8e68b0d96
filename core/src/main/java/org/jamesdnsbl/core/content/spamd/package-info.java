/**
 * A client for SpamAssassin's daemon. Each request has a connection of its own:
 *
 * <pre>
 * CHECK SPAMC/1.5            SPAMD/1.1 0 EX_OK
 * Content-length: 1234       Spam: True ; 15.3 / 5.0
 *
 * (the message)
 * </pre>
 *
 * Only the score is used. The flag and the threshold are spamd's opinion, and each context has its own.
 */
@NullMarked
package org.jamesdnsbl.core.content.spamd;

import org.jspecify.annotations.NullMarked;
