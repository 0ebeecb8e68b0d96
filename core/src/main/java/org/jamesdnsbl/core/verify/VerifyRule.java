package org.jamesdnsbl.core.verify;

import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.support.Position;

/**
 * Whom to ask about a recipient.
 *
 * @param deferWhenUnreachable {@code verify_unreachable defer}
 */
public record VerifyRule(Endpoint host, boolean deferWhenUnreachable, Position position) {}
