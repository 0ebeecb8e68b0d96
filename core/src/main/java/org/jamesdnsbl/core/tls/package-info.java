/**
 * What is demanded of TLS toward another mail server.
 *
 * <p>{@code relay_tls} states a {@link org.jamesdnsbl.core.tls.TlsRule} for a context's primaries, and {@code
 * outbound.tls} one for the gateway. A rule is a plain value: connections may be shared only between equal rules, and
 * the SMTP client turns it into a handshake. This package depends on no other.
 */
@NullMarked
package org.jamesdnsbl.core.tls;

import org.jspecify.annotations.NullMarked;
