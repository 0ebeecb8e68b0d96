package org.jamesdnsbl.core.verify;

import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.tls.TlsRule;

/**
 * Whom to ask about a recipient.
 *
 * @param deferWhenUnreachable {@code verify_unreachable defer}
 * @param tls {@code relay_tls}
 */
public record VerifyRule(Endpoint host, boolean deferWhenUnreachable, Position position, TlsRule tls) {
    /** With TLS where the host offers it. */
    public VerifyRule(Endpoint host, boolean deferWhenUnreachable, Position position) {
        this(host, deferWhenUnreachable, position, TlsRule.MAY);
    }
}
